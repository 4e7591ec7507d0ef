//! Filters a paged list by what the database cannot tell.

use crate::Result;

/// How many items are read at once.
pub const STRIDE: usize = 500;
/// After this many reads a page is shown as it is, with the way to the next.
const MOST_READS: usize = 20;

/// The next `most` items to `keep`, and the cursor for going on. `read` gives a page and the cursor after it.
pub fn matching<T, Cursor>(
    (mut next, most): (Option<Cursor>, usize),
    read: impl Fn(Option<Cursor>) -> Result<(Vec<T>, Option<Cursor>)>,
    cursor: impl Fn(&T) -> Cursor,
    keep: impl Fn(&T) -> bool,
) -> Result<(Vec<T>, Option<Cursor>)> {
    let mut found = Vec::new();
    for _ in 0..MOST_READS {
        let (page, after) = read(next)?;
        found.extend(page.into_iter().filter(&keep));
        next = after;
        if found.len() > most {
            found.truncate(most);
            next = found.last().map(&cursor);
        }
        if found.len() == most || next.is_none() {
            break;
        }
    }
    Ok((found, next))
}
