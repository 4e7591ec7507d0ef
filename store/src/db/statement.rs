//! Ways to run a statement beside Diesel's usual one.

use diesel::backend::Backend;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::{QueryResult, RunQueryDsl};

/// Runs a statement on the concrete connection. Diesel needs that for some, such as `ON CONFLICT`. It also saves
/// writing the SQL anew each time, which counts for those that every sign-in and check runs.
macro_rules! on_either {
    ($any:expr, |$conn:ident| $statement:expr) => {
        match &mut *$any {
            $crate::db::connection::AnyConnection::Postgres($conn) => $statement,
            $crate::db::connection::AnyConnection::Sqlite($conn) => $statement,
        }
    };
}
pub(crate) use on_either;

macro_rules! execute_on_either {
    ($tx:expr, $statement:expr) => {
        $crate::db::statement::on_either!($tx.conn, |conn| $statement.execute(conn))
    };
}
pub(crate) use execute_on_either;

/// Diesel has the database plan each `UPDATE` anew, and this keeps the plan. Each connection keeps one for each
/// text, so it is not for statements with a list, whose text varies.
pub(crate) struct Prepared<Statement>(pub Statement);

impl<Database: Backend, Statement: QueryFragment<Database>> QueryFragment<Database> for Prepared<Statement> {
    fn walk_ast<'b>(&'b self, pass: AstPass<'_, 'b, Database>) -> QueryResult<()> {
        self.0.walk_ast(pass)
    }

    fn is_safe_to_cache_prepared(&self, _: &Database) -> QueryResult<bool> {
        Ok(true)
    }
}

impl<Statement> QueryId for Prepared<Statement> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<Statement, Conn> RunQueryDsl<Conn> for Prepared<Statement> {}

/// Deletes the rows of these tables whose `person_id` is `$id`.
macro_rules! delete_rows_of {
    ($tx:expr, $id:expr, $($table:ident),*) => {$(
        diesel::delete($table::table.filter($table::person_id.eq($id))).execute($tx.conn)?;
    )*};
}
pub(crate) use delete_rows_of;
