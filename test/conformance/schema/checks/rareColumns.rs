/// The rows that are read from columns must be those that ε-serde reads from a vector.
fn check(twice: &DeserType<'_, Stored>) {
    let rows: Vec<_> = schema::Rows(&twice.table).column_rare().collect();
    assert_eq!(format!("{rows:?}"), format!("{:?}", twice.rows));
}
