//! The options of a script in C.

use clap::Args;

/// What shapes a script in C.
#[derive(Debug, Args)]
pub(crate) struct CArgs {
    /// In C, start every name with NAME_, so that several scripts link together
    #[arg(long, value_name = "NAME")]
    pub(crate) prefix: Option<String>,
    /// In C, define only r, which takes far less room
    #[arg(long)]
    pub(crate) map_only: bool,
}
