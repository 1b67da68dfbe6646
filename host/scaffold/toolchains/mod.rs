//! One file for each language's build.

mod built;
pub(super) mod c;
pub(super) mod componentize_py;
pub(super) mod go;
pub(super) mod js;
pub(super) mod python;
pub(super) mod rust;

use self::built::Built;
use super::{Error, Language, Project};

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    match project.language {
        Language::Rust => rust::build(project),
        Language::Python => python::build(project),
        Language::JavaScript => js::build(project),
        Language::C => c::build(project),
        Language::Go => go::build(project),
    }
}
