//! The state of the printer, and the small steps from which the three `print_…` modules write their text.
//!
//! Methods whose names start with `put` append to the output and give the printer back, so that a chain of them reads
//! like the text that it writes. The public methods each take the output away as a string.

use super::unique_names::UniqueNames;
use crate::syntax::{DataId, Program, Term, Type, Var};

/// Indentation stops growing here, so that the text stays linear in the size of the term.
const MAX_INDENT: usize = 30;

/// Writes the parts of one program. It remembers the names that it has given, so a variable keeps its name from one
/// call to the next.
pub struct Printer<'p> {
    pub(super) program: &'p Program,
    pub(super) names: UniqueNames,
    pub(super) out: String,
    indent: usize,
    /// Whether [`Printer::put_line_break`] starts a new line, or is only a space.
    pub(super) multiline: bool,
    /// Once the output has this many bytes, further terms are left out.
    pub(super) max_length: usize,
}

impl<'p> Printer<'p> {
    pub fn new(program: &'p Program) -> Printer<'p> {
        let names = UniqueNames::of(program);
        Printer { program, names, out: String::new(), indent: 0, multiline: false, max_length: usize::MAX }
    }

    /// Lets later local variables have the names that earlier ones had.
    pub fn forget_locals(&mut self) {
        self.names.forget_locals();
    }

    /// A term, on one line.
    pub fn term(&mut self, term: &Term) -> String {
        self.put_term(term).take_output()
    }

    pub fn ty(&mut self, ty: &Type) -> String {
        self.put_type(ty).take_output()
    }

    pub fn var(&mut self, var: Var) -> String {
        self.names.var(var)
    }

    pub(super) fn take_output(&mut self) -> String {
        std::mem::take(&mut self.out)
    }

    pub(super) fn put(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    pub(super) fn put_var(&mut self, var: Var) -> &mut Self {
        let name = self.var(var);
        self.put(&name)
    }

    pub(super) fn put_data_name(&mut self, id: DataId) -> &mut Self {
        self.out.push_str(self.names.data(id));
        self
    }

    pub(super) fn put_constructor(&mut self, id: DataId, constructor: usize) -> &mut Self {
        self.out.push_str(self.names.constructor(id, constructor));
        self
    }

    pub(super) fn put_line_break(&mut self) -> &mut Self {
        if !self.multiline {
            return self.put(" ");
        }
        let margin = "  ".repeat(self.indent.min(MAX_INDENT));
        self.put("\n").put(&margin)
    }

    /// Writes something whose line breaks are indented one level more.
    pub(super) fn put_indented(&mut self, put_inside: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        put_inside(self);
        self.indent -= 1;
        self
    }

    /// Writes items with commas between them.
    pub(super) fn put_list<T>(
        &mut self,
        open: &str,
        close: &str,
        items: impl IntoIterator<Item = T>,
        mut put_item: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.put(open);
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                self.put(", ");
            }
            put_item(self, item);
        }
        self.put(close)
    }
}

/// What ends a tuple of this many components. `(x,)` is a tuple, and `(x)` is not.
pub(super) fn end_of_tuple(components: usize) -> &'static str {
    if components == 1 { ",)" } else { ")" }
}
