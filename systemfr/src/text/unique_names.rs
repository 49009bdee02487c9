//! Gives each variable, data type and constructor a name that nothing else in the text has.
//!
//! Many things in a program may have one name, and the parser must be able to tell them apart again. So the first `x`
//! is written `x`, the second `x'2`, and so on. A name that is a keyword, or is not a word, is put in backticks.

use rustc_hash::FxHashMap;

use super::lexer::is_word_char;
use super::spelling::is_keyword;
use crate::syntax::{DataId, Name, Program, Var};

pub(super) struct UniqueNames {
    /// Top-level functions. Data types are counted here too, because a type variable could shadow one.
    globals: Namespace,
    /// The variables of the item or the condition that is being written.
    locals: Namespace,
    data: FxHashMap<DataId, DataNames>,
}

struct DataNames {
    name: String,
    constructors: Vec<String>,
}

#[derive(Default)]
struct Namespace {
    given: FxHashMap<Var, String>,
    /// How many things have each name.
    counts: FxHashMap<Name, u32>,
}

impl UniqueNames {
    /// Names everything that a program defines at its top level.
    pub fn of(program: &Program) -> UniqueNames {
        let mut globals = Namespace::default();
        let mut all_constructors = Namespace::default();
        let mut data = FxHashMap::default();
        for (id, definition) in program.all_data() {
            let name = globals.next(definition.name);
            let constructors = definition.constructors.iter().map(|case| all_constructors.next(case.name)).collect();
            data.insert(id, DataNames { name, constructors });
        }
        for function in program.functions() {
            let name = globals.next(function.name.name);
            globals.given.insert(function.name, name);
        }
        UniqueNames { globals, locals: Namespace::default(), data }
    }

    pub fn forget_locals(&mut self) {
        self.locals = Namespace::default();
    }

    /// The name of a variable. A local one gets its name the first time that it is asked for.
    pub fn var(&mut self, var: Var) -> String {
        if let Some(name) = self.globals.given.get(&var).or(self.locals.given.get(&var)) {
            return name.clone();
        }
        // Counting goes on from the globals of that name, so that the local shadows none of them.
        let globals_so_named = self.globals.counts.get(&var.name).copied().unwrap_or(0);
        self.locals.counts.entry(var.name).or_insert(globals_so_named);
        let name = self.locals.next(var.name);
        self.locals.given.insert(var, name.clone());
        name
    }

    /// From here on, writes a local variable as if it were another.
    pub fn alias(&mut self, var: Var, other: Var) {
        let name = self.var(other);
        self.locals.given.insert(var, name);
    }

    pub fn data(&self, id: DataId) -> &str {
        &self.data[&id].name
    }

    /// An ill-formed term may mention a constructor that does not exist, and an error message may have to show it.
    pub fn constructor(&self, id: DataId, constructor: usize) -> &str {
        self.data[&id].constructors.get(constructor).map_or("?", String::as_str)
    }
}

impl Namespace {
    /// How to write one more thing of this name.
    fn next(&mut self, name: Name) -> String {
        let count = self.counts.entry(name).or_insert(0);
        *count += 1;
        if *count == 1 { quoted_if_needed(&name) } else { format!("{}'{count}", quoted_if_needed(&name)) }
    }
}

pub(super) fn quoted_if_needed(name: &str) -> String {
    let is_word = name.chars().all(is_word_char) && name.starts_with(|first: char| !first.is_numeric());
    if is_word && !is_keyword(name) { name.into() } else { format!("`{}`", name.replace(['`', '\n'], "_")) }
}
