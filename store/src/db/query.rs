//! What many queries need.

const LONGEST_SEARCH: usize = 1000;

diesel::define_sql_function!(fn lower(text: diesel::sql_types::Text) -> diesel::sql_types::Text);

/// Cuts a list that was read with one item too many, and gives the cursor if that item was there.
pub(crate) fn paged<T, Cursor>(
    mut page: Vec<T>,
    most: usize,
    cursor: impl FnOnce(&T) -> Cursor,
) -> (Vec<T>, Option<Cursor>) {
    let more = page.len() > most;
    page.truncate(most);
    let next = page.last().filter(|_| more).map(cursor);
    (page, next)
}

/// For a `LIKE` whose escape character is the backslash.
pub(crate) fn literal(text: &str) -> String {
    // Nothing that is searched is longer, and SQLite fails on a pattern of 50,000 bytes.
    String::from_iter(text.chars().take(LONGEST_SEARCH))
        .replace('\\', "\\\\")
        .replace('%', "\\%")
        .replace('_', "\\_")
}

/// The `LIKE` pattern for what someone typed into a search box.
pub(crate) fn containing(search: &str) -> String {
    format!("%{}%", literal(&placet_domain::text::fold(search).replace('\0', "")))
}

/// Ids sort by the time of their making, which is what lists page by.
pub(crate) fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}
