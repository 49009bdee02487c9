//! Keeps a run from taking another object than `x` for an input of type `x.type`.
//!
//! The core has only the type of `x` there. Where its value for the input equals that of `x`, the run gets `x` itself.
//! Any other such input cannot be built, and neither can one that has an `x.type` somewhere inside its type.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{ClassId, Expr, ExprKind, SingletonHolder, Type};
use ferritic_interpreter::Value;
use ferritic_source::Span;

use super::{NoValue, ScalaRunner, are_same};
use crate::problem::Unbuildable;

impl<'a> ScalaRunner<'a> {
    /// The text of an `x.type` for which the last call was given `x` itself.
    pub(crate) fn given_singleton(&self) -> Option<String> {
        self.singleton.map(|written| self.code.sources.text(written).to_string())
    }

    pub(super) fn settle_fields(&mut self, class: ClassId, values: &mut [Value<'a>]) -> Result<(), NoValue> {
        let places: Vec<Span> = self.code.tree[class].fields.iter().map(|field| field.span).collect();
        self.settle_singletons(None, &places, values)
    }

    /// `places` are those of the parameters that the first `values` are for.
    pub(super) fn settle_singletons(
        &mut self,
        this: Option<&Value<'a>>,
        places: &[Span],
        values: &mut [Value<'a>],
    ) -> Result<(), NoValue> {
        for (at, place) in places.iter().enumerate() {
            let Some(holder) = self.holder_at(*place) else { continue };
            let named = holder.value.as_ref().and_then(|path| self.follow(path, this, places, values));
            let Some(named) = named.filter(|named| self.are_alike(named, &values[at])) else {
                return Err(self.other_than(holder));
            };
            values[at] = named;
            self.singleton = Some(holder.written);
        }
        Ok(())
    }

    pub(super) fn refuse_singleton(&self, place: Span) -> Result<(), NoValue> {
        self.holder_at(place).map_or(Ok(()), |holder| Err(self.other_than(holder)))
    }

    fn holder_at(&self, place: Span) -> Option<&'a SingletonHolder> {
        self.code.tree.singleton_holders.iter().find(|holder| holder.span == place)
    }

    fn other_than(&self, holder: &SingletonHolder) -> NoValue {
        NoValue::Unbuildable(Unbuildable::OtherThanSingleton(self.code.sources.text(holder.written).to_string()))
    }

    fn follow(
        &mut self,
        path: &'a Expr,
        this: Option<&Value<'a>>,
        places: &[Span],
        values: &[Value<'a>],
    ) -> Option<Value<'a>> {
        let tree = self.code.tree;
        let mut variables = Vec::new();
        for part in subexpressions(tree, path) {
            // What the path names may have been set aside.
            match (&part.kind, &part.ty) {
                (ExprKind::Call(call), _) if tree.functions[call.function.0 as usize].is_none() => return None,
                (_, Type::Class(class, _)) if tree.classes[class.0 as usize].is_none() => return None,
                (&ExprKind::Variable(variable), _) => {
                    let at = places.iter().position(|place| *place == tree[variable].span)?;
                    variables.push((variable, values[at].clone()));
                }
                _ => {}
            }
        }
        self.interpreter.follow(path, this.cloned(), variables).ok()
    }

    fn are_alike(&mut self, one: &Value<'a>, other: &Value<'a>) -> bool {
        let (one, other) = (self.observe(one).value, self.observe(other).value);
        one.zip(other).is_some_and(|(one, other)| are_same(&one, &other))
    }
}
