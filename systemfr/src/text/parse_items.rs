//! Reads the items of a program: families of data types, and groups of named functions.
//!
//! Names may be used before their definitions. For data types, constructors and the functions of a local `fix`, the
//! parser scans ahead for the names. A top-level function gets its variable where it is first mentioned.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::error::{ParseError, ParseResult};
use super::lexer::{Identifier, Token};
use super::parser::Parser;
use crate::syntax::{
    Body, Constructor, DataDef, DataId, Function, Group, Item, Kind, Param, Program, Signature, Term, Type, Var,
};

/// Where a group of functions stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placement {
    TopLevel,
    /// After a `let`. Its names stay bound until the enclosing scope ends.
    Local,
}

/// Where the variable for a function's name comes from.
#[derive(Clone, Copy)]
enum FunctionName {
    Global,
    /// A local function that is not recursive gets a new one.
    New,
    /// The functions of a local `fix` were all bound before the first is read.
    BoundAhead(Var),
}

impl<'t> Parser<'t> {
    pub fn program(mut self) -> ParseResult<Program> {
        self.find_data_names()?;
        let mut items = Vec::new();
        while *self.peek(0) != Token::End {
            let item = if self.sees("type") {
                self.family()?
            } else {
                Item::Group(Arc::new(self.group(Placement::TopLevel)?))
            };
            items.push(item);
        }
        if let Some(undefined) = self.globals.values().find(|global| !global.is_defined) {
            return Err(Located::new(undefined.first_mention, ParseError::UnknownVariable(undefined.var.name)));
        }
        Ok(Program::new(self.data, items))
    }

    /// Numbers the data types and their constructors, in the order in which the text defines them.
    fn find_data_names(&mut self) -> ParseResult<()> {
        let mut current_type = None;
        let mut next_constructor = 0;
        for (at, pair) in self.tokens.windows(2).enumerate() {
            let [(Token::Fixed(keyword), _), (Token::Name(identifier), site)] = *pair else { continue };
            // `if type D then …` only mentions `D`.
            let is_after_if = at > 0 && self.tokens[at - 1].0 == Token::Fixed("if");
            let mut is_taken = false;
            if keyword == "type" && !is_after_if || keyword == "and" {
                let id = DataId(self.data_names.len() as u32);
                is_taken = self.data_names.insert(identifier, id).is_some();
                current_type = Some(id);
                next_constructor = 0;
            } else if keyword == "case"
                && let Some(id) = current_type
            {
                is_taken = self.constructors.insert(identifier, (id, next_constructor)).is_some();
                next_constructor += 1;
            }
            if is_taken {
                return Err(Located::new(site, ParseError::DefinedTwice(identifier.name.into())));
            }
        }
        Ok(())
    }

    /// `type A = … and B = …`
    fn family(&mut self) -> ParseResult<Item> {
        let family = DataId(self.data.len() as u32);
        let mut members = Vec::new();
        while self.accept(if members.is_empty() { "type" } else { "and" }) {
            let id = DataId(self.data.len() as u32);
            let definition = self.scoped(|this| this.data_definition(id, family))?;
            self.data.push(definition);
            members.push(id);
        }
        Ok(Item::Family(members))
    }

    /// `D[X] = case … case … invariant f`, or the paper's `D[X] = Rec(a => τ)`.
    fn data_definition(&mut self, id: DataId, family: DataId) -> ParseResult<DataDef> {
        let span = self.here();
        let name = self.identifier()?.name.into();
        let type_params = self.type_binders()?;
        self.expect("=")?;
        let mut constructors = Vec::new();
        if self.accept("Rec") {
            // It has one constructor, of the same name as the type, with one field.
            let result = Type::vars(&type_params);
            let body = self.between("(", ")", |this| this.recursive_body(Type::data(id, result.clone())))?;
            let fields = vec![Param::new(Var::fresh("unfolded"), body)];
            constructors.push(Constructor::new(name, type_params.clone(), result, fields, false));
        } else {
            while self.accept("case") {
                constructors.push(self.scoped(|this| this.constructor_definition(id, &type_params))?);
            }
        }
        let mut invariant = None;
        if self.accept("invariant") {
            let site = self.here();
            let identifier = self.identifier()?;
            invariant = Some(self.global(identifier, site).var);
        }
        Ok(DataDef { name, span, type_params, constructors, invariant, family })
    }

    /// `a => τ`, in which `a` stands for the type that is being defined.
    fn recursive_body(&mut self, defined: Type) -> ParseResult<Type> {
        self.recursion_variable = Some((self.identifier()?, defined));
        let body = self.after("=>", Self::ty)?;
        self.recursion_variable = None;
        Ok(body)
    }

    /// `C`, `C(x: A)`, or `C[Y](x: A): D[B]` for a constructor that fixes the type arguments of its data type.
    fn constructor_definition(&mut self, id: DataId, data_params: &[Var]) -> ParseResult<Constructor> {
        let name = self.identifier()?.name.into();
        let own_params = self.type_binders()?;
        let singleton = !self.sees("(");
        let fields = if singleton { Vec::new() } else { self.list("(", ")", Self::param)? };
        if own_params.is_empty() && !self.sees(":") {
            let result = Type::vars(data_params);
            return Ok(Constructor::new(name, data_params.to_vec(), result, fields, singleton));
        }
        let site = self.here();
        if let Type::Data(built) = self.after(":", Self::ty)?
            && built.id == id
        {
            return Ok(Constructor::new(name, own_params, built.args.clone(), fields, singleton));
        }
        Err(Located::new(site, ParseError::ConstructorBuildsOtherType))
    }

    /// `def …`, or `fix[n] { def … def … }`.
    pub fn group(&mut self, placement: Placement) -> ParseResult<Group> {
        let default_name = match placement {
            Placement::TopLevel => FunctionName::Global,
            Placement::Local => FunctionName::New,
        };
        if !self.accept("fix") {
            let (identifier, function) = self.scoped(|this| this.function(default_name, None))?;
            if placement == Placement::Local {
                self.bind_to(identifier, function.name);
            }
            return Ok(Group::alone(function));
        }
        let index = self.between("[", "]", Self::identifier)?;
        let bound_ahead = if placement == Placement::Local { self.bind_functions_ahead() } else { Vec::new() };
        self.scoped(|this| {
            let index = Some(this.bind(index));
            let mut functions = Vec::new();
            this.expect("{")?;
            while !this.accept("}") {
                let name = bound_ahead.get(functions.len()).map_or(default_name, |var| FunctionName::BoundAhead(*var));
                let (_, function) = this.scoped(|this| this.function(name, index))?;
                functions.push(function);
            }
            Ok(Group { index, functions })
        })
    }

    /// Binds the names of the functions that stand directly in the braces ahead, but not those local to their bodies.
    fn bind_functions_ahead(&mut self) -> Vec<Var> {
        let mut identifiers = Vec::new();
        let mut open_braces = 0;
        let mut follows_let = false;
        for pair in self.tokens[self.at..].windows(2) {
            let [(Token::Fixed(fixed), _), (next, _)] = pair else { continue };
            match *fixed {
                "{" => open_braces += 1,
                "}" if open_braces <= 1 => break,
                "}" => open_braces -= 1,
                "let" if matches!(next, Token::Fixed("def" | "library" | "opaque" | "trusted")) => follows_let = true,
                "def" if let Token::Name(identifier) = next => {
                    if !follows_let && open_braces == 1 {
                        identifiers.push(*identifier);
                    }
                    follows_let = false;
                }
                _ => {}
            }
        }
        identifiers.into_iter().map(|identifier| self.bind(identifier)).collect()
    }

    /// `library opaque def f[X](erasable n: A, x: B) requires p measure (m) == n: C = t`, most of which is optional.
    /// `index` is that of the `fix` in which it stands.
    fn function(&mut self, name: FunctionName, index: Option<Var>) -> ParseResult<(Identifier<'t>, Function)> {
        let library = self.accept("library");
        let is_opaque = self.accept("opaque");
        let is_trusted = self.accept("trusted");
        self.expect("def")?;
        let span = self.here();
        let identifier = self.identifier()?;
        let name = match name {
            FunctionName::Global => self.define_global(identifier, span)?,
            FunctionName::New => Var::written(identifier.name),
            FunctionName::BoundAhead(var) => var,
        };
        let type_params = self.type_binders()?;
        let marked_params = self.list("(", ")", |this| Ok((this.accept("erasable"), this.param()?)))?;
        let (is_erasable, params): (Vec<bool>, Vec<Param>) = marked_params.into_iter().unzip();
        let erasable = (0..params.len()).filter(|at| is_erasable[*at]).collect();
        let requires = self.preconditions()?;
        let measure = self.measure(index)?;
        let result = self.after(":", |this| this.type_with_default_kind(Kind::Postcondition))?;
        let body = if is_trusted {
            Body::Trusted
        } else {
            let term = self.after("=", Self::term)?;
            if is_opaque { Body::Opaque(term) } else { Body::Visible(term) }
        };
        let signature = Signature { params, requires, measure, result };
        Ok((identifier, Function { name, type_params, signature, erasable, body, library, span }))
    }

    fn define_global(&mut self, identifier: Identifier<'t>, site: Span) -> ParseResult<Var> {
        let global = self.global(identifier, site);
        if global.is_defined {
            return Err(Located::new(site, ParseError::DefinedTwice(global.var.name)));
        }
        global.is_defined = true;
        Ok(global.var)
    }

    /// `measure (a, b) == n`, if it is there.
    fn measure(&mut self, index: Option<Var>) -> ParseResult<Vec<Term>> {
        if !self.accept("measure") {
            return Ok(Vec::new());
        }
        let parts = self.list("(", ")", Self::term)?;
        let site = self.here();
        let compared = self.after("==", Self::identifier)?;
        if index.is_none() || self.local(compared) != index {
            return Err(Located::new(site, ParseError::MeasureWithoutIndex));
        }
        Ok(parts)
    }
}
