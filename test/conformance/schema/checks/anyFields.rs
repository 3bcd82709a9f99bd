fn check(event: &DeserType<'_, Stored>) {
    // The words are borrowed from the file, and equal values have equal words.
    let words: &[u64] = event.body.words;
    assert!(words.contains(&0.5_f64.to_bits()));
    assert_eq!((event.id, event.rest[1].words), (7, words));
}
