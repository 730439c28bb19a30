//! The order of the modules in docs/architecture.md is the order in the code: a module uses only those before it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A file of the crate, without its tests, which may use any module.
struct Source {
    module: Vec<String>,
    tokens: Vec<TokenTree>,
}

/// Reads the modules from the first column of the tables in the manual, so that the two cannot differ.
fn documented_layers() -> Vec<String> {
    let rows = include_str!("../docs/architecture.md").lines().filter_map(|row| row.strip_prefix("| `"));
    rows.filter_map(|row| row.split_once("/` |")).map(|(folder, _)| folder.replace('/', "::")).collect()
}

fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn without_tests(tokens: TokenStream) -> Vec<TokenTree> {
    let mut kept = Vec::new();
    let mut is_in_test = false;
    for token in tokens {
        if is_in_test {
            is_in_test = !is_punct(&token, ';') && !is_group(&token, Delimiter::Brace);
        } else if is_group(&token, Delimiter::Bracket) && token.to_string().replace(' ', "") == "[cfg(test)]"
        {
            is_in_test = true;
        } else {
            kept.push(token);
        }
    }
    kept
}

fn parse(module: &str, text: &str) -> Source {
    let module = module.split("::").map(str::to_owned).collect();
    Source { module, tokens: without_tests(text.parse().unwrap()) }
}

fn read_sources(folder: &Path, parent: &str, sources: &mut Vec<Source>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if name == "mod" { parent.to_owned() } else { format!("{parent}::{name}") };
        if name.ends_with("tests")
            || (parent.is_empty() && ["fixtures", "lib", "main", "window_main"].contains(&name))
        {
            continue;
        } else if path.is_dir() {
            read_sources(&path, &module, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.push(parse(module.trim_start_matches(':'), &std::fs::read_to_string(path).unwrap()));
        }
    }
}

/// Collects every path such as `a::b::c`, with `a::{b, c}` as two.
fn paths(tokens: &[TokenTree], prefix: &[String], found: &mut Vec<Vec<String>>) {
    let mut path = prefix.to_vec();
    let mut colons = 0;
    for token in tokens {
        let goes_on = colons == 2;
        colons = if is_punct(token, ':') { colons + 1 } else { 0 };
        if !goes_on && colons == 0 && path.len() > prefix.len() {
            found.push(std::mem::replace(&mut path, prefix.to_vec()));
        }
        match token {
            TokenTree::Ident(name) => path.push(name.to_string()),
            TokenTree::Group(group) => {
                let is_list = goes_on && group.delimiter() == Delimiter::Brace;
                let inner = if is_list { std::mem::replace(&mut path, prefix.to_vec()) } else { Vec::new() };
                paths(&without_tests(group.stream()), &inner, found);
            }
            _ => {}
        }
    }
    found.extend((path.len() > prefix.len()).then_some(path));
}

/// Collects the names that follow `marker`: with "fn" the functions that are defined, with "." the methods that are called.
fn names_after(marker: &str, tokens: &[TokenTree], found: &mut BTreeSet<String>) {
    for (index, token) in tokens.iter().enumerate() {
        match (token, tokens.get(index + 1), tokens.get(index + 2)) {
            (TokenTree::Group(group), ..) => names_after(marker, &without_tests(group.stream()), found),
            (_, Some(TokenTree::Ident(name)), Some(next))
                if token.to_string() == marker
                    && (marker == "fn" || is_group(next, Delimiter::Parenthesis)) =>
            {
                found.insert(name.to_string());
            }
            _ => {}
        }
    }
}

/// Returns the public methods that a file adds to the types which several layers extend. Calling one needs no import.
fn added_methods(tokens: &[TokenTree]) -> BTreeSet<String> {
    const EXTENDED: [&str; 6] = ["Project", "Projection", "State", "Edit", "Workspace", "Action"];
    let mut methods = BTreeSet::new();
    let mut header = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                let has = |word: &str| header.iter().any(|token| is_word(token, word));
                if has("impl") && !has("fn") && !has("for") && EXTENDED.into_iter().any(has) {
                    let members = without_tests(body.stream());
                    let public =
                        members.windows(3).filter(|run| is_word(&run[0], "pub") && is_word(&run[1], "fn"));
                    methods.extend(public.map(|run| run[2].to_string()));
                }
                header.clear();
            }
            _ if is_punct(token, ';') => header.clear(),
            _ => header.push(token.clone()),
        }
    }
    methods
}

fn layer_of(module: &[String], layers: &[String]) -> Option<usize> {
    let path = module.join("::") + "::";
    layers.iter().position(|layer| path.starts_with(&format!("{layer}::")))
}

/// Returns the module that a path leads to, if it starts with `crate` or `super`.
fn resolved(path: &[String], from: &[String]) -> Option<Vec<String>> {
    match path.iter().take_while(|name| *name == "super").count() {
        0 => (path[0] == "crate").then(|| path[1..].to_vec()),
        steps_up => Some([&from[..from.len().saturating_sub(steps_up)], &path[steps_up..]].concat()),
    }
}

fn breaches(sources: &[Source], layers: &[String]) -> Vec<String> {
    // A method's name counts as defined in the lowest layer that has any function of that name.
    let mut defined: BTreeMap<String, usize> = BTreeMap::new();
    let mut added = BTreeSet::new();
    for source in sources {
        let mut names = BTreeSet::new();
        names_after("fn", &source.tokens, &mut names);
        for (name, layer) in names.into_iter().zip(layer_of(&source.module, layers).into_iter().cycle()) {
            defined.entry(name).and_modify(|lowest| *lowest = layer.min(*lowest)).or_insert(layer);
        }
        added.extend(added_methods(&source.tokens));
    }

    let mut breaches = Vec::new();
    for source in sources.iter().filter(|source| source.module != ["app"]) {
        let name = source.module.join("::");
        let Some(own) = layer_of(&source.module, layers) else {
            breaches.push(format!("{name} is in no layer of docs/architecture.md"));
            continue;
        };
        let mut used = Vec::new();
        paths(&source.tokens, &[], &mut used);
        for path in used.iter().filter(|path| path.len() > 1) {
            let target = resolved(path, &source.module);
            let is_upward = target.is_some_and(|to| layer_of(&to, layers).is_none_or(|layer| layer > own));
            let is_toolkit = ["egui", "eframe"].contains(&path[0].as_str()) && source.module[0] != "app";
            if is_upward || is_toolkit {
                breaches.push(format!("{name} uses {}", path.join("::")));
            }
        }
        let mut called = BTreeSet::new();
        names_after(".", &source.tokens, &mut called);
        for method in called.intersection(&added).filter(|method| !FOREIGN_METHODS.contains(&method.as_str()))
        {
            if let Some(layer) = defined.get(method).filter(|layer| **layer > own) {
                breaches.push(format!("{name} calls {method}, which {} defines", layers[*layer]));
            }
        }
    }
    breaches
}

/// Other crates have methods of these names too, so a call says nothing about our layers.
const FOREIGN_METHODS: &[&str] = &["finish", "get", "is_enabled", "load", "resize"];

fn crate_sources() -> Vec<Source> {
    let mut sources = Vec::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    sources
}

#[test]
fn no_module_uses_one_that_comes_after_it() {
    let sources = crate_sources();
    assert!(sources.len() > 300, "only {} files were read", sources.len());
    let found = breaches(&sources, &documented_layers());
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn the_core_touches_neither_files_nor_the_clock() {
    let layers = documented_layers();
    let store = layers.iter().position(|layer| layer == "store");
    assert!(store.is_some());
    let is_core = |source: &&Source| (Some(0)..store).contains(&layer_of(&source.module, &layers));
    for source in crate_sources().iter().filter(is_core) {
        let mut used = Vec::new();
        paths(&source.tokens, &[], &mut used);
        let is_outside = |path: &&Vec<String>| {
            let path = path.join("::");
            ["std::fs", "std::env", "std::process"].iter().any(|start| path.starts_with(start))
                || ["ZonedDateTime::now", "Timestamp::now", "SystemTime::now"]
                    .iter()
                    .any(|end| path.ends_with(end))
        };
        assert_eq!(used.iter().find(is_outside), None, "{:?}", source.module);
    }
}

#[test]
fn each_way_of_reaching_upwards_is_noticed() {
    let layers = ["model", "app::state", "app::panels"].map(str::to_owned);
    let breaches_of = |module: &str, text: &str| {
        let panel = parse("app::panels::costs", "impl Workspace { pub fn show_costs(&mut self) {} }");
        breaches(&[parse(module, text), panel], &layers)
    };
    let upward = [
        ("app::state::view", "use crate::app::panels::Costs;"),
        ("app::state::view", "use crate::{app::{panels, state}, model};"),
        ("app::state::view", "fn f() { vec![super::super::panels::costs::show()]; }"),
        ("app::state::view", "use crate::app::App;"),
        ("app::state::view", "fn f(workspace: &mut Workspace) { workspace.show_costs() }"),
        ("model::people", "struct Person { colour: egui::Color32 }"),
        ("unlisted", ""),
    ];
    for (module, text) in upward {
        assert_eq!(breaches_of(module, text).len(), 1, "{text}");
    }
    let allowed =
        "use crate::model::Person; use super::Tab; #[cfg(test)] mod tests { use crate::app::panels; }";
    assert_eq!(breaches_of("app::state::view", allowed), [""; 0]);
}
