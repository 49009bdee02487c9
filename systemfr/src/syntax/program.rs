//! Programs: a list of families of data types and of groups of named functions.
//!
//! The paper has only one big term. A program stands for the term that binds each item in turn with a `let`, so an item
//! may mention only itself and those before it. Naming the items lets each be checked, reported and cached on its own.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use ferritic_source::Span;
use rustc_hash::FxHashMap;

use super::type_uses::Features;
use super::{
    DataType, Mentions, Name, Param, Polarities, Rewriter, Signature, Substitution, Term, Type, TypeUses, Var,
    alpha_equal, type_uses,
};

/// The items in their order, with tables for finding a definition by its name.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// By [`DataId`]. A slice of a program shares this table, so it may hold more types than the items define.
    data: Arc<[DataDef]>,
    items: Vec<Item>,
    /// For each data type that the items define, the item.
    families: BTreeMap<DataId, usize>,
    /// For each top-level function, its item and its place in that item's group.
    places: FxHashMap<Var, (usize, usize)>,
    /// One for each item, worked out when the first is needed.
    type_uses: Arc<OnceLock<Vec<TypeUses>>>,
    polarities: Arc<OnceLock<Polarities>>,
    /// What the program has that this one was made from, so that a slice compares closures as the whole does.
    inherited: Features,
    whole: OnceLock<Features>,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// Data types that are recursive together. Where a field of one mentions any of them, that is the `α` of their
    /// `Rec`.
    Family(Vec<DataId>),
    Group(Arc<Group>),
}

/// A data type, by its position in [`Program::data_table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataId(pub u32);

/// The definition of a data type. In the paper's terms it is `Rec(n)(α ⇒ τ)`, where `τ` is a sum with one side for each
/// constructor, and each side is a tuple of the constructor's fields.
#[derive(Clone, Debug)]
pub struct DataDef {
    pub name: Name,
    pub span: Span,
    pub type_params: Vec<Var>,
    pub constructors: Vec<Constructor>,
    /// A function `[X](bare D[X]) -> Bool`. It holds of each value of this type `D`, also of those that lie inside
    /// others.
    pub invariant: Option<Var>,
    /// Identifies the family: it is one of the members, and the same one for them all.
    pub family: DataId,
}

/// One way to build a value of a data type. Most are *uniform*: `Cons[X]` builds a `List[X]` for every `X`. Others fix
/// type arguments, as when `Number(n: Int)` builds only an `Expr[Int]`.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    /// Its own type parameters that occur in `result`. The fields mention these, not those of the data type.
    pub type_params: Vec<Var>,
    /// The type arguments of the values that it builds. If it is uniform, they are just `type_params`.
    pub result: Vec<Type>,
    /// Each type may mention the fields before it. One that depends on a hidden type is `Top` here.
    pub fields: Vec<Param>,
    pub hidden: Option<HiddenTypes>,
    /// Whether it is written with no argument list, as `None` is. This matters only for printing.
    pub singleton: bool,
}

/// The type parameters of a constructor that the type of its values does not show, as in `Box[A](content: A): Item`.
/// They are existential: a value has some type for each, and `typecase` gives that type a name.
#[derive(Clone, Debug)]
pub struct HiddenTypes {
    pub params: Vec<Var>,
    /// All the constructor's type parameters, hidden or not, in the order in which they are written.
    pub all_params: Vec<Var>,
    /// All its fields, with the types that are written.
    pub fields: Vec<Param>,
}

/// Functions that are defined together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    /// With an index, the group is a `fix` over the tuple of its functions, and they may call themselves and each
    /// other. Without one, they may do neither.
    pub index: Option<Var>,
    pub functions: Vec<Function>,
}

/// A named function, top-level or local. It stands for `Λ type_params. λ params. body`, at the type
/// `∀ type_params. signature`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub name: Var,
    pub type_params: Vec<Var>,
    pub signature: Signature,
    /// The positions of the parameters that erasure removes.
    pub erasable: Vec<usize>,
    pub body: Body,
    /// Whether it belongs to the library, which is verified on its own and not again with each program.
    pub library: bool,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    /// Checked, runnable, and open to proofs.
    Visible(Term),
    /// Checked and runnable, but proofs see only the signature.
    Opaque(Term),
    /// Some function of that signature is trusted to exist.
    Trusted,
}

impl Group {
    /// A function that does not call itself.
    pub fn alone(function: Function) -> Group {
        Group { index: None, functions: vec![function] }
    }
}

impl Function {
    /// Whether its body is just an abstraction and its result `Top`, in which case that body is never typed.
    pub fn gives_unchecked_abstraction(&self) -> bool {
        self.signature.result == Type::Top && self.body.term().is_some_and(Term::is_abstraction)
    }
}

impl Body {
    pub fn term(&self) -> Option<&Term> {
        match self {
            Body::Visible(term) | Body::Opaque(term) => Some(term),
            Body::Trusted => None,
        }
    }
}

impl Constructor {
    /// A type parameter that does not occur in `result` is hidden.
    pub fn new(
        name: Name,
        all_params: Vec<Var>,
        result: Vec<Type>,
        fields: Vec<Param>,
        singleton: bool,
    ) -> Constructor {
        let shown = Mentions::of_type(&Type::tuple(result.clone())).type_vars;
        let (type_params, params): (Vec<Var>, Vec<Var>) = all_params.iter().partition(|param| shown.contains(*param));
        if params.is_empty() {
            return Constructor { name, type_params, result, fields, hidden: None, singleton };
        }
        let mut unknown = params.clone();
        let mut visible = fields.clone();
        for field in &mut visible {
            let mentions = Mentions::of_type(&field.ty);
            if unknown.iter().any(|var| mentions.type_vars.contains(var) || mentions.vars.contains(var)) {
                field.ty = Type::Top;
                unknown.push(field.var);
            }
        }
        let hidden = Some(HiddenTypes { params, all_params, fields });
        Constructor { name, type_params, result, fields: visible, hidden, singleton }
    }

    /// Its type parameters as they are written, the hidden ones included.
    pub fn declared_params(&self) -> &[Var] {
        self.hidden.as_ref().map_or(&self.type_params, |hidden| &hidden.all_params)
    }

    /// Its fields as they are written, in terms of [`Constructor::declared_params`].
    pub fn declared_fields(&self) -> &[Param] {
        self.hidden.as_ref().map_or(&self.fields, |hidden| &hidden.fields)
    }

    /// Whether the field at this position has a type that depends on a hidden one.
    pub fn hides_field(&self, at: usize) -> bool {
        self.fields[at].ty == Type::Top && self.declared_fields()[at].ty != Type::Top
    }

    /// Whether it builds values at every type argument.
    pub fn is_uniform(&self) -> bool {
        self.result.len() == self.type_params.len()
            && self.result.iter().zip(&self.type_params).all(|(ty, param)| *ty == Type::Var(*param))
    }

    /// Its fields in a value whose type has these type arguments, or `None` if it is not known to build such a value.
    pub fn fields_at(&self, args: &[Type]) -> Option<Vec<Param>> {
        Some(self.instance_at(args)?.telescope(&self.fields))
    }

    /// Whether it builds values at just these type arguments, their refinements included.
    pub(crate) fn builds_exactly(&self, args: &[Type]) -> bool {
        if self.is_uniform() {
            return true;
        }
        let Some(mut instance) = self.instance_at(args) else { return false };
        self.result.iter().zip(args).all(|(pattern, arg)| alpha_equal(&instance.ty(pattern), arg))
    }

    /// What its own type parameters must be for it to build a value whose type has these type arguments.
    pub(crate) fn instance_at(&self, args: &[Type]) -> Option<Substitution> {
        let mut instance = Substitution::default();
        for (pattern, arg) in self.result.iter().zip(args) {
            instance.match_type(&self.type_params, pattern, arg)?;
        }
        Some(instance)
    }
}

impl Program {
    pub fn new(data: Vec<DataDef>, items: Vec<Item>) -> Program {
        Program { data: data.into(), ..Program::default() }.with_items(items)
    }

    /// A program of other items, in which each [`DataId`] means what it does in this one.
    pub fn with_items(&self, items: Vec<Item>) -> Program {
        let mut families = BTreeMap::new();
        let mut places = FxHashMap::default();
        for (position, item) in items.iter().enumerate() {
            match item {
                Item::Family(members) => families.extend(members.iter().map(|id| (*id, position))),
                Item::Group(group) => {
                    let functions = group.functions.iter().enumerate();
                    places.extend(functions.map(|(at, function)| (function.name, (position, at))));
                }
            }
        }
        Program {
            data: self.data.clone(),
            items,
            families,
            places,
            inherited: self.whole_features(),
            ..Program::default()
        }
    }

    /// The same program with more groups at its end.
    pub fn extended(&self, groups: impl IntoIterator<Item = Group>) -> Program {
        let added = groups.into_iter().map(|group| Item::Group(Arc::new(group)));
        self.with_items(self.items.iter().cloned().chain(added).collect())
    }

    /// What its items have, and those of the program that it was made from.
    pub(super) fn whole_features(&self) -> Features {
        *self.whole.get_or_init(|| {
            let mut features = self.inherited;
            self.type_uses().iter().for_each(|uses| features.add(uses.reaches));
            features
        })
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub(crate) fn type_uses(&self) -> &[TypeUses] {
        self.type_uses.get_or_init(|| type_uses::of_items(self))
    }

    /// It may be asked only of a program whose definitions are in order.
    pub fn polarities(&self) -> &Polarities {
        self.polarities.get_or_init(|| Polarities::of(self))
    }

    pub fn data(&self, id: DataId) -> &DataDef {
        &self.data[id.0 as usize]
    }

    /// The data types that the items define, in the order of their ids.
    pub fn all_data(&self) -> impl Iterator<Item = (DataId, &DataDef)> {
        self.families.keys().map(|id| (*id, self.data(*id)))
    }

    /// What each [`DataId`] stands for, whether or not an item defines it.
    pub fn data_table(&self) -> &[DataDef] {
        &self.data
    }

    pub(crate) fn item_of_data(&self, id: DataId) -> Option<usize> {
        self.families.get(&id).copied()
    }

    pub(crate) fn item_of_function(&self, name: Var) -> Option<usize> {
        self.places.get(&name).map(|(item, _)| *item)
    }

    pub fn groups(&self) -> impl Iterator<Item = &Arc<Group>> {
        self.items.iter().filter_map(|item| match item {
            Item::Group(group) => Some(group),
            Item::Family(_) => None,
        })
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.groups().flat_map(|group| &group.functions)
    }

    /// The group of a top-level function, and its place there.
    pub fn place(&self, name: Var) -> Option<(&Arc<Group>, usize)> {
        let &(item, at) = self.places.get(&name)?;
        match &self.items[item] {
            Item::Group(group) => Some((group, at)),
            Item::Family(_) => None,
        }
    }

    pub fn function(&self, name: Var) -> Option<&Function> {
        self.place(name).map(|(group, at)| &group.functions[at])
    }

    /// The same program with each top-level group changed.
    pub fn map_groups(&self, mut change: impl FnMut(&Arc<Group>) -> Arc<Group>) -> Program {
        let items = self.items.iter().map(|item| match item {
            Item::Group(group) => Item::Group(change(group)),
            Item::Family(_) => item.clone(),
        });
        self.with_items(items.collect())
    }

    /// The fields of a constructor in a value of the type `ty`, or `None` if it is not known to build such a value.
    /// Members of the family among the fields are bare if `ty` is, and have no index.
    pub fn fields(&self, ty: &DataType, constructor: usize) -> Option<Vec<Param>> {
        let constructor = &self.data(ty.id).constructors[constructor];
        let mut instance = constructor.instance_at(&ty.args)?;
        if ty.bare {
            let bare = self.map_family(ty.id, &constructor.fields, &|member| member.bare = true);
            return Some(instance.telescope(&bare));
        }
        Some(instance.telescope(&constructor.fields))
    }

    /// Whether a member of a family is among the data types that something mentions.
    pub(crate) fn family_is_among(&self, family: DataId, mentions: &Mentions) -> bool {
        mentions.data.iter().any(|(id, _)| self.data(*id).family == family)
    }

    /// The fields, with each mention of the family of `id` changed.
    pub(crate) fn map_family(&self, id: DataId, fields: &[Param], change: &dyn Fn(&mut DataType)) -> Vec<Param> {
        FamilyMapper { program: self, family: self.data(id).family, change }.telescope(fields)
    }
}

struct FamilyMapper<'a> {
    program: &'a Program,
    family: DataId,
    change: &'a dyn Fn(&mut DataType),
}

impl Rewriter for FamilyMapper<'_> {
    fn data_type(&mut self, ty: &DataType) -> DataType {
        let mut ty = self.data_type_parts(ty);
        if self.program.data(ty.id).family == self.family {
            (self.change)(&mut ty);
        }
        ty
    }
}
