fn check(atlas: &DeserType<'_, Stored>) {
    assert_eq!((atlas.origin.inner.x, atlas.origin.inner.y), (1.0, 2.0));
    assert_eq!(atlas.names.inner.inner, ["a", "b"]);
    assert_eq!((atlas.tagged.0, atlas.count), ("t", 3));

    let cities = &atlas.cities;
    let find =
        |key: &str| look_up::position(cities.slots, cities.seed, key, |i| cities.entries[i].key);
    for i in 0..1000 {
        let city = &cities.entries[find(&format!("city {i}")).unwrap()].value;
        assert_eq!((city.at.x, city.r#type), (i as f32, "town"));
    }
    assert_eq!(find("city 1000"), None);

    let outer = &atlas.nested.entries[0];
    assert_eq!(
        (outer.key, outer.value.entries[0].key, outer.value.entries[0].value),
        (1 << 63, 1, true)
    );
}
