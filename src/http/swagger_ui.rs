//! The files of Swagger UI, which come in a zip archive. Each is unpacked when it is first asked for.

use std::io::{Cursor, Read};
use std::sync::LazyLock;

use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;
use zip::ZipArchive;

pub static SCRIPT: LazyLock<Option<Vec<u8>>> = LazyLock::new(|| unpack("swagger-ui-bundle.js"));
pub static STYLE: LazyLock<Option<Vec<u8>>> = LazyLock::new(|| unpack("swagger-ui.css"));

fn unpack(name: &str) -> Option<Vec<u8>> {
    // Copied, since the command line reads archives from a `Vec`, and each reader type is compiled anew.
    let mut archive = ZipArchive::new(Cursor::new(SWAGGER_UI_VENDORED.to_vec())).ok()?;
    // The top folder's name holds the version.
    let ending = format!("/dist/{name}");
    let index = archive.file_names().position(|path| path.is_ok_and(|it| it.ends_with(&ending)))?;
    let mut file = archive.by_index(index).ok()?;
    let mut bytes = Vec::with_capacity(file.size() as usize);
    file.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
