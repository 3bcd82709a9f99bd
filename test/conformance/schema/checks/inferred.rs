fn check(root: &DeserType<'_, Stored>) {
    let rows: Vec<(u16, &str, Option<&str>, f64, Option<Option<bool>>)> =
        root.rows.iter().map(|row| (row.id, row.r#type, row.note, row.at, row.extra)).collect();
    assert_eq!(
        rows,
        [
            (1, "a", None, 86_400_000.0, None),
            (300, "b", Some("n"), 0.0, Some(None)),
            (2, "c", None, 1.0, Some(Some(true))),
        ]
    );
    assert_eq!((root.rows[0].pair.0, root.rows[0].pair.1), ("x", 1.5));
    assert_eq!((root.first_name, root.__proto__.field_self), ("Ada", 1));

    assert_eq!((root.counts.get("word 599"), root.counts.get("word")), (Some(&599), None));
    assert_eq!(root.date.map.get(&7).unwrap().big, 1 << 64);
    assert!(root.set.contains_key("q") && !root.set.contains_key("r"));

    // These are slices of the mapping, not copies.
    let (vector, bytes): (&[f32], &[u8]) = (root.vector, root.bytes);
    assert_eq!((vector, bytes), (&[0.5, 1.5][..], &b"hi"[..]));
    assert_eq!(root.parts[0].any.bytes, b"\x81");
    assert_eq!(root.parts[1].any.bytes, b"\x03two");
}
