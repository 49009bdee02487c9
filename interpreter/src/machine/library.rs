//! The functions of the embedded library that have no Scala body: the primitives, and some that are `@extern`.
//!
//! Each does what it does in the library that `ferritic library` writes for the JVM.

use std::rc::Rc;

use ferritic_frontend::tree::{
    ArrayOperation, Call, ClassId, ClassKind, Expr, ExprKind, Intrinsic, LibraryClass, LibraryFunction,
    SpecialFunction, StringOperation, Type,
};
use ferritic_source::Span;

use super::calls::Invocation;
use super::sequences::listed;
use super::{Interpreter, Step, stop, unrunnable};
use crate::facts::unwrapped;
use crate::integer::{Integer, IntegerType};
use crate::stop::{Check, Hidden, Stop};
use crate::value::{Binding, Entry, Function, Lambda, Scope, Table, Value, View};

/// What an `@extern` function of the library does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Native {
    TextOf,
    Print,
    PrintLine,
    OptionOf,
    Count,
    Keys,
    Values,
    Entries,
    ForAll,
    Exists,
    Filter,
    Map,
    FlatMap,
    RemoveAll,
    IsList,
    /// The invariant that a `for` loop gets from the library, which like the library's contracts is not checked.
    IsPartOf,
    Size,
    /// The contents of a table, in an order on which nothing depends.
    Listed,
    /// The same in the JVM's order, which is known only until a table is hashed.
    InOrder,
    /// An empty table that is hashed if the receiver is.
    Cleared,
    HashedSet,
    HashedMap,
    KeySet,
}

const NATIVES: &[(LibraryFunction, Native)] = &[
    (LibraryFunction::TextOf, Native::TextOf),
    (LibraryFunction::Write, Native::Print),
    (LibraryFunction::LangPrint, Native::Print),
    (LibraryFunction::StdOutPrint, Native::Print),
    (LibraryFunction::StdOutPrintln, Native::PrintLine),
    (LibraryFunction::OptionApply, Native::OptionOf),
    (LibraryFunction::SetSize, Native::Count),
    (LibraryFunction::SetToList, Native::Keys),
    (LibraryFunction::SetForall, Native::ForAll),
    (LibraryFunction::SetExists, Native::Exists),
    (LibraryFunction::SetFilter, Native::Filter),
    (LibraryFunction::SetMap, Native::Map),
    (LibraryFunction::SetFlatMap, Native::FlatMap),
    (LibraryFunction::MapSize, Native::Count),
    (LibraryFunction::MapKeys, Native::Keys),
    (LibraryFunction::MapValues, Native::Values),
    (LibraryFunction::MapToList, Native::Entries),
    (LibraryFunction::MapRemoveAll, Native::RemoveAll),
    (LibraryFunction::IsList, Native::IsList),
    (LibraryFunction::IsPartOf, Native::IsPartOf),
    (LibraryFunction::MembersSize, Native::Size),
    (LibraryFunction::MembersListed, Native::Listed),
    (LibraryFunction::MembersInOrder, Native::InOrder),
    (LibraryFunction::MembersCleared, Native::Cleared),
    (LibraryFunction::MembersHashed, Native::HashedSet),
    (LibraryFunction::EntriesSize, Native::Size),
    (LibraryFunction::EntriesListed, Native::Listed),
    (LibraryFunction::EntriesInOrder, Native::InOrder),
    (LibraryFunction::EntriesCleared, Native::Cleared),
    (LibraryFunction::EntriesHashed, Native::HashedMap),
    (LibraryFunction::EntriesKeys, Native::KeySet),
];

impl<'p> Interpreter<'p> {
    #[inline(never)]
    pub(super) fn eval_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        whole: &'p Expr,
        call: &'p Call,
        scope: &Scope<'p>,
    ) -> Step<'p> {
        let site = whole.span;
        if let Intrinsic::Special(function) = intrinsic {
            return self.eval_special(function, whole, &call.args, scope);
        }
        let mut operands = Vec::with_capacity(call.args.len() + 1);
        for operand in call.receiver.as_deref().into_iter().chain(&call.args) {
            operands.push(self.eval(operand, scope)?);
        }
        let result = self.operation(intrinsic, &operands, whole)?;
        if intrinsic.writes() {
            self.check_suspects(None, scope, site)?;
        }
        Ok(result)
    }

    #[inline(never)]
    fn operation(&mut self, intrinsic: Intrinsic, operands: &[Value<'p>], whole: &'p Expr) -> Step<'p> {
        let site = whole.span;
        match intrinsic {
            Intrinsic::Set(operation) => self.set_operation(operation, operands, site),
            Intrinsic::Bag(operation) => self.bag_operation(operation, operands, site),
            Intrinsic::Map(operation) => self.map_operation(operation, operands, site),
            Intrinsic::MutableMap(operation) => self.mutable_map_operation(operation, operands, site),
            Intrinsic::Array(ArrayOperation::Fill) if self.fills_nothing(operands, whole) => {
                Ok(Value::array(Vec::new()))
            }
            Intrinsic::Array(operation) => self.array_operation(operation, operands, site),
            Intrinsic::Float(operation) => self.float_operation(operation, operands, site),
            Intrinsic::String(operation) => self.string_operation(operation, operands, site),
            Intrinsic::ListOf => match operands {
                [Value::Tuple(elements)] => self.list_of(elements.parts.to_vec(), &whole.ty, site),
                _ => self.unfit_operands(operands, site),
            },
            Intrinsic::Collection(_)
            | Intrinsic::Real
            | Intrinsic::Marker
            | Intrinsic::Special(_)
            | Intrinsic::Syntax(_) => stop(Stop::IllTyped(site)),
        }
    }

    /// These decide for themselves which of their operands are evaluated, and how.
    #[inline(never)]
    fn eval_special(
        &mut self,
        function: SpecialFunction,
        whole: &'p Expr,
        args: &'p [Expr],
        scope: &Scope<'p>,
    ) -> Step<'p> {
        let site = whole.span;
        let Some(last) = args.last() else { return stop(Stop::IllTyped(site)) };
        match function {
            SpecialFunction::Assume => self.assume(last, scope).map(|()| Value::Unit),
            SpecialFunction::Choose => unrunnable(Hidden::Choose, site),
            SpecialFunction::Error => self.fail(Check::Throw, site),
            SpecialFunction::Forall => self.for_all(last, scope, site).map(Value::Boolean),
            SpecialFunction::Old => self.old(last, scope),
            SpecialFunction::FreshCopy | SpecialFunction::Snapshot => {
                let original = self.eval(last, scope)?;
                if function == SpecialFunction::Snapshot { self.copy(&original) } else { self.fresh_copy(&original) }
            }
            SpecialFunction::IndexedAt => {
                self.eval_statement(&args[0], scope)?;
                self.eval(last, scope)
            }
            SpecialFunction::Reveal | SpecialFunction::SameClass | SpecialFunction::SameObject => {
                self.eval(last, scope)
            }
            SpecialFunction::Unfold
                if self.run.mode.is_ghost
                    && let ExprKind::Call(call) = &last.kind
                    && self.tree[call.function].annotations.intrinsic.is_none() =>
            {
                self.call_on_copies(last, call, scope).map(|_| Value::Unit)
            }
            SpecialFunction::Unfold => self.eval_statement(last, scope).map(|_| Value::Unit),
            SpecialFunction::Wrapping => {
                let body = self.eval(last, &scope.with(Binding::Wrapping))?;
                self.apply_value(&body, Vec::new(), site)
            }
            SpecialFunction::Swap => {
                let operands = self.eval_all(args, scope)?;
                self.swap(&operands, scope, site)
            }
            SpecialFunction::Partial => {
                let Type::Class(class, _) = whole.ty else { return stop(Stop::IllTyped(site)) };
                let domain = self.lambda(unwrapped(last), View::Domain, scope)?;
                let function = self.lambda(unwrapped(last), View::Tupled, scope)?;
                self.instantiate(class, vec![domain, function], site)
            }
            SpecialFunction::Passes => {
                let operands = self.eval_all(args, scope)?;
                self.passes(&operands, site).map(Value::Boolean)
            }
        }
    }

    /// Whether the output is that of the first example for the input, if there is one.
    fn passes(&mut self, operands: &[Value<'p>], site: Span) -> Step<'p, bool> {
        let [input, output, examples @ Value::Function(function)] = operands else { return stop(Stop::IllTyped(site)) };
        if let Function::Lambda(lambda) = &**function {
            let domain = Lambda { scope: lambda.scope.clone(), view: View::Domain, ..*lambda };
            let is_listed =
                self.apply_value(&Value::Function(Rc::new(Function::Lambda(domain))), vec![input.clone()], site)?;
            if !self.truth(&is_listed, site)? {
                return Ok(true);
            }
        }
        let expected = self.apply_value(examples, vec![input.clone()], site)?;
        self.equal_operands(&expected, output, site)
    }

    fn string_operation(&mut self, operation: StringOperation, operands: &[Value<'p>], site: Span) -> Step<'p> {
        match (operation, operands) {
            (StringOperation::Length, [Value::String(units)]) => Ok(Value::big_int(units.len() as i64)),
            (StringOperation::Code, [Value::String(units)]) => {
                Ok(Value::big_int(if let [unit] = units[..] { i64::from(unit) } else { -1 }))
            }
            (StringOperation::OfChar, [Value::Integer(_, code)]) => {
                Ok(Value::string(vec![code.small().unwrap_or_default() as u16]))
            }
            (StringOperation::Substring, [Value::String(units), Value::Integer(_, start), Value::Integer(_, end)]) => {
                let position = |number: &Integer| usize::try_from(number.small()?).ok();
                let part = position(start).zip(position(end)).and_then(|(start, end)| units.get(start..end));
                let Some(part) = part else { return self.fail(Check::StringIndex, site) };
                self.reserve(2 * part.len())?;
                Ok(Value::string(part.to_vec()))
            }
            _ => self.unfit_operands(operands, site),
        }
    }

    /// The concrete subclass of a list or an option that has so many parameters.
    fn case_with(&self, parameters: usize, ty: &Type, site: Span) -> Step<'p, ClassId> {
        let Type::Class(parent, _) = ty else { return stop(Stop::IllTyped(site)) };
        let mut cases = self.tree.classes().filter(|(_, class)| {
            matches!(class.kind, ClassKind::Concrete | ClassKind::Object)
                && class.case
                && class.linearization.contains(parent)
        });
        cases
            .find(|(_, class)| class.fields.len() == parameters)
            .map_or_else(|| stop(Stop::IllTyped(site)), |(id, _)| Ok(id))
    }

    pub(super) fn list_of(&mut self, elements: Vec<Value<'p>>, ty: &Type, site: Span) -> Step<'p> {
        let (empty, cell) = (self.case_with(0, ty, site)?, self.case_with(2, ty, site)?);
        let mut list = self.instantiate(empty, Vec::new(), site)?;
        for element in elements.into_iter().rev() {
            self.spend(1)?;
            list = self.instantiate(cell, vec![element, list], site)?;
        }
        Ok(list)
    }

    /// Calls a function that the frontend knows by identity. `ty` is the type of the result.
    #[inline(never)]
    pub(super) fn invoke_known(&mut self, invocation: Invocation<'p>, ty: &Type) -> Step<'p> {
        let known = self.tree[invocation.function].known;
        let Some(&(_, native)) = NATIVES.iter().find(|(function, _)| Some(*function) == known) else {
            return self.invoke(invocation);
        };
        let Invocation { receiver, args, site, .. } = invocation;
        match (native, &receiver, &args[..]) {
            // The library asks for a text only to print it.
            (Native::TextOf, _, [value]) if self.is_trusted(site) => self.text_to_print(value, site).map(Value::string),
            (Native::TextOf, _, [value]) => self.text_of(value, site).map(Value::string),
            (Native::Print | Native::PrintLine, ..) => self.print(args.first(), native == Native::PrintLine, site),
            (Native::OptionOf, _, [Value::Null]) => self.instantiate(self.case_with(0, ty, site)?, Vec::new(), site),
            (Native::OptionOf, ..) => self.instantiate(self.case_with(1, ty, site)?, args, site),
            (Native::IsList, Some(Value::Instance(it)), _) => Ok(Value::Boolean(self.is_a(it, LibraryClass::List))),
            (Native::IsPartOf, ..) => Ok(Value::Boolean(true)),
            (Native::Size, Some(Value::Set(table) | Value::Map(table)), _) => {
                Ok(Value::Integer(IntegerType::Bits { width: 32, signed: true }, (table.count() as i64).into()))
            }
            (Native::InOrder, Some(Value::Set(table) | Value::Map(table)), _)
                if table.is_hashed() && table.count() > 1 =>
            {
                unrunnable(Hidden::JvmDetail, site)
            }
            (Native::Listed | Native::InOrder, Some(Value::Set(set)), _) => self.list_of(listed(set, false), ty, site),
            (Native::Listed | Native::InOrder, Some(Value::Map(map)), _) => self.list_of(listed(map, true), ty, site),
            (Native::Cleared, Some(Value::Set(set)), _) => Ok(Value::Set(Rc::new(set.cleared()))),
            (Native::Cleared, Some(Value::Map(map)), _) => Ok(Value::Map(Rc::new(map.cleared()))),
            (Native::KeySet, Some(Value::Map(map)), _) => {
                let mut keys = map.cleared();
                for entry in map.entries() {
                    self.insert(&mut keys, entry.key(), Value::Unit, site)?;
                }
                Ok(Value::Set(Rc::new(keys)))
            }
            (Native::HashedSet, ..) => Ok(Value::Set(Rc::new(Table::hashed()))),
            (Native::HashedMap, ..) => Ok(Value::Map(Rc::new(Table::hashed()))),
            (Native::Count, Some(Value::Set(table) | Value::Map(table)), _) => Ok(Value::big_int(table.count() as i64)),
            (Native::Keys | Native::Values | Native::Entries, Some(Value::Set(table) | Value::Map(table)), _) => {
                let part = |entry: &Entry<'p>| {
                    let [key, value] = [entry.key().clone(), entry.value().clone()];
                    if native == Native::Entries {
                        Value::tuple(vec![key, value])
                    } else if native == Native::Keys {
                        key
                    } else {
                        value
                    }
                };
                let elements = self.in_order(table, site)?.iter().map(part).collect();
                self.list_of(elements, ty, site)
            }
            (Native::RemoveAll, Some(Value::Map(map)), [Value::Set(keys)]) => {
                let mut map = Table::clone(map);
                for entry in keys.entries() {
                    self.remove(&mut map, entry.key(), site)?;
                }
                Ok(Value::Map(Rc::new(map)))
            }
            (_, Some(Value::Set(set)), [function]) => self.over_members(native, set, function, site),
            _ => self.unfit_operands(&[receiver.into_iter().collect(), args].concat(), site),
        }
    }

    /// The methods of `Set` that take a function.
    fn over_members(&mut self, native: Native, set: &Table<'p>, function: &Value<'p>, site: Span) -> Step<'p> {
        let mut gathered = Table::default();
        for member in set.entries().map(Entry::key) {
            let answer = self.apply_value(function, vec![member.clone()], site)?;
            match (native, &answer) {
                (Native::ForAll, Value::Boolean(false)) | (Native::Exists, Value::Boolean(true)) => return Ok(answer),
                (Native::Filter, Value::Boolean(true)) => self.insert(&mut gathered, member, Value::Unit, site)?,
                (Native::Map, _) => self.insert(&mut gathered, &answer, Value::Unit, site)?,
                (Native::FlatMap, Value::Set(images)) => {
                    for image in images.entries() {
                        self.insert(&mut gathered, image.key(), Value::Unit, site)?;
                    }
                }
                (_, Value::Boolean(_)) => {}
                _ => return self.unfit(&answer, site),
            }
        }
        let is_test = matches!(native, Native::ForAll | Native::Exists);
        Ok(if is_test { Value::Boolean(native == Native::ForAll) } else { Value::Set(Rc::new(gathered)) })
    }

    /// A text that cannot be made matters only if somebody reads the output.
    fn text_to_print(&mut self, value: &Value<'p>, site: Span) -> Step<'p, Vec<u16>> {
        match self.text_of(value, site) {
            Err(unwind) if unwind.hidden() == Some(Hidden::JvmDetail) && self.output.is_none() => Ok(Vec::new()),
            text => text,
        }
    }

    /// Ghost code prints nothing.
    fn print(&mut self, value: Option<&Value<'p>>, ends_line: bool, site: Span) -> Step<'p> {
        let units = value.map_or(Ok(Vec::new()), |value| self.text_to_print(value, site))?;
        if let Some(output) = self.output.as_mut().filter(|_| !self.run.mode.is_ghost) {
            let mut text: String = char::decode_utf16(units).map(|decoded| decoded.unwrap_or('?')).collect();
            text.extend(ends_line.then_some('\n'));
            output(&text);
        }
        Ok(Value::Unit)
    }
}
