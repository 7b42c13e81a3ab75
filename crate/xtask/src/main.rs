//! Writes what the page's build needs from Rust: `xtask WASM_FOLDER OUTPUT_FOLDER`.

mod constants;
mod types;

use anyhow::{Context, Result};
use ratebook_core::document::Document;
use ratebook_core::examples::{NAMES, SIMULATED, example};
use ratebook_core::study::Session;
use std::fs;
use std::path::{Path, PathBuf};
use wasm_bindgen_cli_support::Bindgen;

fn bindings(wasm: &Path, output: &Path) -> Result<()> {
    for name in ["engine", "starter", "lookup", "tariffs", "charts", "sheets"] {
        Bindgen::new()
            .input_path(wasm.join(format!("ratebook_{name}.wasm")))
            .out_name(name)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(true)
            .generate(output)?;
    }
    Ok(())
}

fn examples(output: &Path) -> Result<()> {
    for name in SIMULATED {
        fs::write(output.join(format!("{name}.study.json")), serde_json::to_string(&example(name)?)?)?;
    }
    for name in NAMES {
        let mut study = example(name)?;
        fs::write(output.join(format!("{name}.study.json")), serde_json::to_string(&study)?)?;
        study.schedule.evidence = true;
        fs::write(
            output.join(format!("{name}.schedule.json")),
            Session::default().publish(&study, None, &mut Vec::new())?.to_json(),
        )?;
    }
    Ok(fs::write(output.join("act.schedule.json"), include_str!("../../../docs/examples/tariffs/act.json"))?)
}

fn main() -> Result<()> {
    let mut folders = std::env::args_os().skip(1).map(PathBuf::from);
    let (wasm, output) = folders.next().zip(folders.next()).context("usage: xtask WASM_FOLDER OUTPUT_FOLDER")?;
    fs::create_dir_all(&output)?;
    bindings(&wasm, &output)?;
    examples(&output)?;
    fs::write(output.join("constants.ts"), constants::source())?;
    Ok(fs::write(output.join("types.d.ts"), types::declarations())?)
}
