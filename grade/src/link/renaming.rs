//! Replaces each mention of a top-level definition.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    DataId, DataType, Function, Program, Reason, Requirement, Rewriter, Term, TermKind as K, Var,
};

use ferritic_systemfr::graph::Node;

pub(super) struct Renaming<'p, F> {
    pub program: &'p Program,
    /// Must give a function for a function, and a data type for a data type.
    pub rename: F,
    /// Stands for every position, since those of one program mean nothing in another.
    pub site: Span,
}

impl<F: FnMut(Node) -> Node> Renaming<'_, F> {
    pub fn data(&mut self, id: DataId) -> DataId {
        match (self.rename)(Node::Data(id)) {
            Node::Data(renamed) => renamed,
            Node::Function(_) => unreachable!("a data type is renamed to a data type"),
        }
    }

    pub fn var(&mut self, var: Var) -> Var {
        match self.program.function(var).map(|_| (self.rename)(Node::Function(var))) {
            Some(Node::Function(renamed)) => renamed,
            Some(Node::Data(_)) => unreachable!("a function is renamed to a function"),
            None => var,
        }
    }
}

impl<F: FnMut(Node) -> Node> Rewriter for Renaming<'_, F> {
    fn term(&mut self, term: &Term) -> Term {
        let mut kind = self.term_parts(term).kind().clone();
        match &mut kind {
            K::Var(var) => *var = self.var(*var),
            K::Is(_, data, _) | K::Field { data, .. } | K::TypeCase { data, .. } => *data = self.data(*data),
            K::Error(_, reason) => reason.clause = self.site,
            _ => {}
        }
        Term::new(kind, self.site)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: self.data(ty.id), ..self.data_type_parts(ty) }
    }

    fn requirement(&mut self, condition: &Requirement) -> Requirement {
        Requirement { holds: self.term(&condition.holds), reason: Reason::new(condition.reason.kind, self.site) }
    }

    fn function(&mut self, function: &Function) -> Function {
        Function { span: self.site, ..self.function_parts(function) }
    }
}
