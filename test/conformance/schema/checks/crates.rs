fn check(atlas: &DeserType<'_, Stored>) {
    assert_eq!((atlas.origin.inner.x, atlas.origin.inner.y), (1.0, 2.0));
    assert_eq!(atlas.names.inner.inner, ["a", "b"]);
    assert_eq!((atlas.tagged.0, atlas.count), ("t", 3));

    let cities = &atlas.cities;
    for i in 0..1000 {
        let city = cities.get(format!("city {i}").as_str()).unwrap();
        assert_eq!((city.at.x, city.r#type), (i as f32, "town"));
    }
    assert!(!cities.contains_key("city 1000"));

    let inner = atlas.nested.get(&(1 << 63)).unwrap();
    assert_eq!((inner.get(&1), inner.get(&2)), (Some(&true), None));
}
