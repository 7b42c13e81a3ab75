use crate::notice::Result;
use crate::study::Study;

pub(super) fn study() -> Result<Study> {
    Ok(Study::default())
}
