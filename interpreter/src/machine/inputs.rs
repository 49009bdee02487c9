//! Builds values for a caller that wants to run a function on them.
//!
//! An instance is built by its constructor, and a collection by its own operations. So a value that no program could
//! make, such as one that breaks its class invariant, cannot be made here either.

use std::rc::Rc;

use ferritic_frontend::tree::{ClassId, Expr, FunctionId, VariableId};
use ferritic_source::Span;

use super::{Interpreter, Step};
use crate::facts::SlotKind;
use crate::stop::Stop;
use crate::value::{Binding, Instance, Scope, Table, Value};

impl<'p> Interpreter<'p> {
    /// Runs a constructor, or initialises an object. A failure of an invariant is put at the class. An `App` is run.
    pub fn build(&mut self, class: ClassId, args: Vec<Value<'p>>) -> Result<Value<'p>, Stop> {
        let site = self.tree[class].span;
        self.enter(|this| {
            let built = this.instantiate(class, args, site)?;
            if let Value::Instance(instance) = &built {
                this.run_delayed_bodies(instance, site)?;
            }
            Ok(built)
        })
    }

    /// The value of a path such as `a.b`, given its `this` and its variables.
    pub fn follow(
        &mut self,
        path: &'p Expr,
        this: Option<Value<'p>>,
        variables: Vec<(VariableId, Value<'p>)>,
    ) -> Result<Value<'p>, Stop> {
        let mut scope = this.map_or_else(Scope::default, |this| Scope::default().with(Binding::This(this)));
        for (variable, value) in variables {
            scope = scope.with_variable(variable, value);
        }
        self.enter(|this| this.eval(path, &scope))
    }

    /// Gives the `var`s and `val`s in the body of an instance's class these values, by writing to the `var`s and to
    /// what the `val`s hold, and then checks its invariants. Gives whether such writes can do that. None can
    /// reach a private member.
    pub fn set_members(&mut self, instance: &Value<'p>, members: &[(FunctionId, Value<'p>)]) -> Result<bool, Stop> {
        let Value::Instance(instance) = instance else { return Ok(false) };
        let site = self.tree[instance.class()].span;
        self.enter(|this| {
            for (member, wanted) in members {
                let Some(slot) = instance.layout.member_slot(*member) else { return Ok(false) };
                let is_set = if this.tree[*member].is_private {
                    this.all_alike(&[instance.get(slot)], std::slice::from_ref(wanted), site)?
                } else {
                    this.overwrite_slot(instance, slot, wanted, site)?
                };
                if !is_set {
                    return Ok(false);
                }
            }
            this.check_invariants(instance, site)?;
            Ok(true)
        })
    }

    fn overwrite_slot(
        &mut self,
        instance: &Instance<'p>,
        slot: usize,
        wanted: &Value<'p>,
        site: Span,
    ) -> Step<'p, bool> {
        if instance.layout.slots[slot].kind != SlotKind::Variable {
            return self.deeper(|this| this.overwrite(&instance.get(slot), wanted, site));
        }
        instance.set(slot, wanted.clone());
        Ok(true)
    }

    /// Makes an object like another by writing to it. Gives whether that can be done.
    fn overwrite(&mut self, object: &Value<'p>, wanted: &Value<'p>, site: Span) -> Step<'p, bool> {
        match (object, wanted) {
            _ if object.is_frozen() => self.all_alike(std::slice::from_ref(object), std::slice::from_ref(wanted), site),
            (Value::Array(array), Value::Array(model)) if array.length == model.length => {
                self.reserve(array.length * size_of::<Value>())?;
                for index in 0..array.length {
                    array.set(index, self.element(model, index)?);
                }
                Ok(true)
            }
            (Value::MutableMap(map), Value::MutableMap(model)) => {
                let own = self.apply_value(&map.default, Vec::new(), site)?;
                let other = self.apply_value(&model.default, Vec::new(), site)?;
                map.entries.replace(model.entries.borrow().clone());
                self.all_alike(&[own], &[other], site)
            }
            (Value::Instance(instance), Value::Instance(model)) if instance.class() == model.class() => {
                for (slot, declared) in instance.layout.slots.iter().enumerate() {
                    if !declared.is_lazy() && !self.overwrite_slot(instance, slot, &model.get(slot), site)? {
                        return Ok(false);
                    }
                }
                self.check_invariants(instance, site).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    pub fn set_of(&mut self, members: Vec<Value<'p>>) -> Result<Value<'p>, Stop> {
        let entries = members.into_iter().map(|member| (member, Value::Unit)).collect();
        Ok(Value::Set(Rc::new(self.table_of(Table::default(), entries)?)))
    }

    /// Each member comes once, with its count as a positive `BigInt`.
    pub fn bag_of(&mut self, counts: Vec<(Value<'p>, Value<'p>)>) -> Result<Value<'p>, Stop> {
        Ok(Value::Bag(Rc::new(self.table_of(Table::default(), counts)?)))
    }

    pub fn map_of(&mut self, entries: Vec<(Value<'p>, Value<'p>)>) -> Result<Value<'p>, Stop> {
        Ok(Value::Map(Rc::new(self.table_of(Table::default(), entries)?)))
    }

    /// Each key that is not listed has its own copy of `default`.
    pub fn mutable_map_of(
        &mut self,
        entries: Vec<(Value<'p>, Value<'p>)>,
        default: Value<'p>,
    ) -> Result<Value<'p>, Stop> {
        let default = Value::tabulated(u32::MAX, Vec::new(), Some(default));
        Ok(Value::mutable_map(self.table_of(Table::hashed(), entries)?, default))
    }

    fn table_of(&mut self, mut table: Table<'p>, entries: Vec<(Value<'p>, Value<'p>)>) -> Result<Table<'p>, Stop> {
        for (key, value) in entries {
            self.enter(|this| this.insert(&mut table, &key, value, Span::default()))?;
        }
        Ok(table)
    }
}
