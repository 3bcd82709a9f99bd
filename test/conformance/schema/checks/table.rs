/// `mix` of test/table/support.js.
fn mix(i: usize, limit: u32) -> usize {
    (((i as u32 + 1).wrapping_mul(0x9e37_79b1) >> 7) % limit) as usize
}

fn check(table: &DeserType<'_, Stored>) {
    // These are slices of the mapping, not copies.
    let batch = &table.batches[1];
    let _: (&[u32], &[f64], &[i32], &[u8]) = (batch.id, batch.at, batch.delay.values, batch.late);
    let _: [&[u8]; 3] = [batch.origin.text, batch.tags.items.text, batch.r#type.values.text];
    let _: (&[u32], &[f64]) = (table.indexes.origin.rows, table.indexes.at.pages[1].keys);

    let rows = schema::Rows(table);
    assert_eq!((rows.len(), rows.iter().count()), (20_000, 20_000));
    assert!(rows.get(20_000).is_none());
    let origin = |i| ["SFO", "SEA", "LAX", "Zürich", "JFK"][mix(i, 5)];
    let delay = |i| (i % 7 != 0).then(|| mix(i, 200) as i32 - 50);
    for (i, row) in rows.iter().enumerate() {
        let tags: Vec<String> = (0..i % 3).map(|k| format!("tag {}", mix(i + k, 9))).collect();
        assert_eq!((row.id, row.origin.as_str(), row.delay), (i as u32, origin(i), delay(i)));
        assert_eq!((row.late, row.tags, row.gate_name), (i % 3 == 0, tags, format!("gate {i}")));
        assert_eq!(row.at, 1_704_067_200_000.0 + 60_000.0 * mix(i, 500_000) as f64);
        assert_eq!(format!("{:?}", row.kind), ["scheduled", "charter", "cargo"][mix(i, 3)]);
    }
    assert!(rows.column_origin().eq((0..20_000).map(origin)));
    assert!(rows.column_delay().eq((0..20_000).map(delay)));
    assert!(rows.column_type().eq((0..20_000).map(|i| (i % 2 == 1).then_some("jet"))));

    let by_origin = table.indexes.origin.rows.iter().map(|&row| (origin(row as usize), row));
    assert!(by_origin.is_sorted());
}
