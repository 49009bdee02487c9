//! Structural equality and size of values.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::machine::{Code, Machine};
use super::{Closure, Stop, Value};
use crate::syntax::{Literal, SizeOf, Term, TermKind, Type, lambda_shape};

impl Machine<'_> {
    pub fn same(&mut self, left: &Value, right: &Value) -> Result<bool, Stop> {
        self.deeper(|this| match (left, right) {
            (Value::Literal(left), Value::Literal(right)) => Ok(left == right),
            (Value::Tuple(left), Value::Tuple(right)) => this.all_same(left, right),
            (Value::Inject(side, left), Value::Inject(other, right)) => Ok(side == other && this.same(left, right)?),
            (Value::Data(_, constructor, left), Value::Data(_, other, right)) => {
                Ok(constructor == other && this.all_same(left, right)?)
            }
            (Value::Set(left), Value::Set(right)) => Ok(left.len() == right.len() && this.subset(left, right)?),
            (Value::Bag(left), Value::Bag(right)) => this.same_entries(left, right, |_, left, right| Ok(left == right)),
            (Value::Map(left), Value::Map(right)) => this.same_entries(left, right, Self::same),
            (Value::Array(left), Value::Array(right)) => {
                let listed = left.entries.keys().chain(right.entries.keys()).copied();
                let unlisted = (0..).find(|at| !left.entries.contains_key(at) && !right.entries.contains_key(at));
                let elements = |array: &super::ArrayValue| -> Vec<Value> {
                    let indices = listed.clone().chain(unlisted).filter(|at| *at < array.length);
                    indices.filter_map(|at| array.get(at).cloned()).collect()
                };
                Ok(left.length == right.length && this.all_same(&elements(left), &elements(right))?)
            }
            (Value::Abstract(left), Value::Abstract(right)) => Ok(left == right),
            (Value::Table(left), Value::Table(right)) => Ok(left.identity == right.identity),
            (Value::Closure(left), Value::Closure(right)) => this.same_closure(left, right),
            _ => Ok(false),
        })
    }

    pub fn all_same(&mut self, left: &[Value], right: &[Value]) -> Result<bool, Stop> {
        for (left, right) in left.iter().zip(right) {
            if !self.same(left, right)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    pub fn position<'v>(
        &mut self,
        among: impl IntoIterator<Item = &'v Value>,
        wanted: &Value,
    ) -> Result<Option<usize>, Stop> {
        for (at, candidate) in among.into_iter().enumerate() {
            if self.same(candidate, wanted)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    pub fn entry<'v, T>(&mut self, entries: &'v [(Value, T)], key: &Value) -> Result<Option<&'v T>, Stop> {
        Ok(self.position(entries.iter().map(|(key, _)| key), key)?.map(|at| &entries[at].1))
    }

    pub fn subset(&mut self, left: &[Value], right: &[Value]) -> Result<bool, Stop> {
        for element in left {
            if self.position(right, element)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn same_entries<T>(
        &mut self,
        left: &[(Value, T)],
        right: &[(Value, T)],
        same: impl Fn(&mut Self, &T, &T) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        for (key, value) in left {
            match self.entry(right, key)? {
                Some(other) if same(self, value, other)? => {}
                _ => return Ok(false),
            }
        }
        Ok(left.len() == right.len())
    }

    fn same_closure(&mut self, left: &Closure, right: &Closure) -> Result<bool, Stop> {
        let ((left_shape, left_holes), (right_shape, right_holes)) = (self.shape(left), self.shape(right));
        if left_shape != right_shape {
            return Ok(false);
        }
        let left = self.fill(&left_holes, left)?;
        let right = self.fill(&right_holes, right)?;
        self.all_same(&left, &right)
    }

    /// The program has not asked for these values, so a failure on the way is none of its own.
    fn fill(&mut self, holes: &[Term], closure: &Closure) -> Result<Vec<Value>, Stop> {
        let values = holes.iter().map(|hole| self.eval(hole, &closure.env)).collect::<Result<_, _>>();
        values.map_err(|stop| if let Stop::Failed(_) = stop { Stop::Excluded } else { stop })
    }

    fn shape(&self, closure: &Closure) -> (Term, Vec<Term>) {
        let code = match &closure.code {
            Code::Term(term) => term.clone(),
            Code::Recursor(term, number) => Term::int(number.clone(), term.span()).equals(term.clone()),
            Code::Named { group, at, .. } => {
                let function = &group.functions[*at];
                let name = Term::var(function.name, function.span);
                match self.program.function(function.name) {
                    Some(_) => name,
                    None => Term::new(TermKind::Fix(group.clone(), name), function.span),
                }
            }
        };
        lambda_shape(self.program, &code)
    }

    pub fn size(&mut self, of: SizeOf, value: &Value) -> Result<BigInt, Stop> {
        self.size_at(of, value, None)
    }

    /// `declared` is the type that a data definition gives to the place where the value lies.
    fn size_at(&mut self, of: SizeOf, value: &Value, declared: Option<&Type>) -> Result<BigInt, Stop> {
        let program = self.program;
        self.deeper(|this| {
            let (mut size, parts, types): (BigInt, &[Value], Vec<&Type>) = match (value, declared.map(Type::unrefined))
            {
                (_, Some(Type::Var(_))) if of == SizeOf::Spine => return Ok(BigInt::zero()),
                (Value::Literal(Literal::Int(number)), _) => return Ok(number.abs()),
                (Value::Tuple(parts), Some(Type::Sigma(types))) => {
                    (0.into(), parts, types.iter().map(|p| &p.ty).collect())
                }
                (Value::Tuple(parts), _) => (0.into(), parts, Vec::new()),
                (Value::Inject(side, part), declared) => {
                    let types = match declared {
                        Some(Type::Sum(sides)) => vec![&sides[*side as usize]],
                        _ => Vec::new(),
                    };
                    (1.into(), std::slice::from_ref(part), types)
                }
                (Value::Data(id, constructor, parts), _) => (
                    1.into(),
                    parts,
                    program.data(*id).constructors[*constructor].fields.iter().map(|p| &p.ty).collect(),
                ),
                _ => return Ok(BigInt::zero()),
            };
            for (at, part) in parts.iter().enumerate() {
                size += this.size_at(of, part, types.get(at).copied())?;
            }
            Ok(size)
        })
    }
}
