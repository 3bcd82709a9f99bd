fn check(network: &DeserType<'_, Stored>) {
    let routes = schema::RoutesRows(&network.routes);
    assert_eq!(
        format!("{:?}", routes.get(4).unwrap().stops),
        r#"[End, Named("Zürich"), At { at: Point { x: 1.0, y: 2.0 }, n: -1180591620717411303424 }]"#
    );
    assert!(routes.column_stops().map(|stops| stops.len()).eq((0..40).map(|i| 3 - i % 4)));
    let from = routes.get(39).unwrap().from.unwrap();
    assert_eq!((from.at.x, from.r#type.as_str()), (39.0, "port"));
    assert_eq!(routes.column_from().flatten().count(), 20);
    for (i, fares) in routes.column_fares().enumerate() {
        assert_eq!(fares.get(&20), (i > 20).then_some(&10.0));
    }
    // A slice of the mapping, however deep the column lies.
    let _: &[f32] = network.routes.batches[0].stops.items.v2.at.x;

    assert!(schema::CitiesRows(&network.cities).column_name().eq(["Oslo"]));
    let closed = schema::CitiesRows(&network.closed);
    assert!(closed.is_empty() && closed.get(0).is_none() && closed.column_city().count() == 0);
}
