//! Builds types, type parameters and annotations.
//!
//! A context bound becomes an implicit parameter. A refinement arrives as an annotation, into which `brackets`
//! respelled it, and is turned back into a refinement here.

use super::operators::{associate, flatten};
use super::{Built, SyntaxBuilder, first_child, last_child, mentions_super, refused, required, unexpected};
use crate::error::Unsupported;
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::TokenKind;
use crate::syntax::{Annotation, Modifiers, Name, Param, Type, TypeKind, TypeParam};
use crate::tree::Variance;

/// What stands before the arrow of a function type.
pub(super) fn parameter_types(ty: Type) -> Vec<Type> {
    match ty.kind {
        TypeKind::Tuple(parts) => parts,
        _ => vec![ty],
    }
}

/// A refinement is written in braces, which the grammar sees as parentheses.
fn is_braced(node: &ParseNode, source: &str) -> bool {
    node.token.text(source) == "{"
}

impl SyntaxBuilder<'_> {
    pub(super) fn ty(&mut self, node: &ParseNode) -> Built<Type> {
        let kind = match node.kind {
            "type_identifier" if node.token.text(self.source) == "?" => TypeKind::Wildcard(Box::default()),
            "wildcard" => TypeKind::Wildcard(Box::default()),
            "stable_type_identifier" | "singleton_type" if mentions_super(node) => {
                TypeKind::Unsupported(Unsupported::SuperInPath)
            }
            "type_identifier" | "stable_type_identifier" => TypeKind::Named(self.path(node)?, Vec::new()),
            "singleton_type" => TypeKind::Singleton(self.path(node)?),
            "generic_type" => match self.ty(required(node, "type")?)?.kind {
                TypeKind::Named(path, earlier) if earlier.is_empty() => {
                    TypeKind::Named(path, self.each(required(node, "type_arguments")?.named_children(), Self::ty)?)
                }
                kind @ TypeKind::Unsupported(Unsupported::SuperInPath) => kind,
                _ => TypeKind::Unsupported(Unsupported::HigherKindedType),
            },
            "tuple_type" => {
                let mut parts = self.each(node.named_children(), Self::ty)?;
                if parts.len() == 1 { parts.remove(0).kind } else { TypeKind::Tuple(parts) }
            }
            "named_tuple_type" => self.refinement(node)?,
            "function_type" if node.has("type_parameters") => {
                TypeKind::Unsupported(Unsupported::PolymorphicFunctionType)
            }
            "function_type" => {
                let written = required(node, "parameter_types")?;
                let mut params = match written
                    .child("named_tuple_type")
                    .filter(|named| !written.has("(") && !is_braced(named, self.source))
                {
                    Some(named) => self.each(named.named_children(), Self::named_parameter)?,
                    None => self.each(written.named_children(), Self::ty)?,
                };
                if !written.has("(") && written.has("tuple_type") && first_child(written)?.named_children().count() > 1
                {
                    params = parameter_types(params.remove(0));
                }
                let result = self.ty(required(node, "return_type")?)?;
                if node.has("?=>") {
                    let context = |result, param| Type::standard("ContextFunction1", vec![param, result], node.span);
                    return Ok(params.into_iter().rev().fold(result, context));
                }
                TypeKind::Function(params, Box::new(result))
            }
            "lazy_parameter_type" => TypeKind::ByName(Box::new(self.ty(last_child(node)?)?)),
            "repeated_parameter_type" => TypeKind::Repeated(Box::new(self.ty(first_child(node)?)?)),
            "annotated_type" => return self.annotated_type(node),
            "infix_type" => return self.infix_type(node),
            "literal_type" => TypeKind::Literal(Box::new(self.expression(first_child(node)?)?)),
            "compound_type" if node.has("refinement") => TypeKind::Unsupported(Unsupported::CompoundType),
            "compound_type" => TypeKind::Intersection(self.each(node.named_children(), Self::ty)?),
            "structural_type" => TypeKind::Unsupported(Unsupported::StructuralType),
            "projected_type" => TypeKind::Unsupported(Unsupported::TypeProjection),
            "type_lambda" => TypeKind::Unsupported(Unsupported::TypeLambda),
            "match_type" => TypeKind::Unsupported(Unsupported::MatchType),
            _ => return Err(unexpected(node)),
        };
        Ok(Type { kind, span: node.span })
    }

    fn infix_type(&mut self, node: &ParseNode) -> Built<Type> {
        let mut chain = Vec::new();
        flatten(node, &["infix_type"], &mut chain);
        let mut rest = Vec::new();
        for pair in chain[1..].chunks(2) {
            let [operator, operand] = pair else { return Err(unexpected(node)) };
            if matches!(operator.token.text(self.source), "<:" | ">:") {
                return Ok(Type { kind: self.bounded_wildcard(&chain)?, span: node.span });
            }
            // The grammar reads the arrow of `3 => A` as an operator.
            if operator.token.symbol() == "=>" && chain[0].kind == "literal_type" {
                return Ok(Type { kind: TypeKind::Unsupported(Unsupported::LiteralType), span: chain[0].span });
            }
            rest.push((self.name(operator)?, self.ty(operand)?));
        }
        associate(self.ty(chain[0])?, rest, |left, operator, right| Type {
            span: left.span.to(right.span),
            kind: match operator.text.as_str() {
                "|" => TypeKind::Union(vec![left, right]),
                "&" => TypeKind::Intersection(vec![left, right]),
                _ => TypeKind::Named(vec![operator], vec![left, right]),
            },
        })
    }

    fn annotated_type(&mut self, node: &ParseNode) -> Built<Type> {
        let mut ty = self.ty(first_child(node)?)?;
        for annotation in node.named_children().skip(1) {
            let kind = match first_child(annotation)?.token.kind {
                TokenKind::Refinement => {
                    let predicate = self.full_expression(first_child(required(annotation, "arguments")?)?)?;
                    TypeKind::Refined(None, Box::new(ty), Box::new(predicate))
                }
                _ => TypeKind::Annotated(Box::new(ty), self.annotation(annotation)?),
            };
            ty = Type { kind, span: node.span };
        }
        Ok(ty)
    }

    fn named_parameter(&mut self, node: &ParseNode) -> Built<Type> {
        let kind = TypeKind::Parameter(self.name(required(node, "name")?)?, Box::new(self.ty(last_child(node)?)?));
        Ok(Type { kind, span: node.span })
    }

    fn refinement(&mut self, node: &ParseNode) -> Built<TypeKind> {
        let named = first_child(node)?;
        Ok(match self.ty(last_child(named)?)?.kind {
            TypeKind::Refined(None, base, predicate) if node.named_children().count() == 1 => {
                TypeKind::Refined(Some(self.name(required(named, "name")?)?), base, predicate)
            }
            _ => TypeKind::Unsupported(Unsupported::NamedTuple),
        })
    }

    pub(super) fn annotation(&mut self, node: &ParseNode) -> Built<Annotation> {
        let mut ty = self.ty(required(node, "name")?)?;
        // In `@(ignore @field)` the inner annotation only tells scalac where to put the outer one.
        while let TypeKind::Annotated(inner, _) = ty.kind {
            ty = *inner;
        }
        let TypeKind::Named(path, _) = ty.kind else { return Err(unexpected(node)) };
        let lists = self.each(node.fields("arguments"), Self::arguments)?;
        let args = lists.into_iter().flat_map(|list| list.args).map(|argument| argument.value).collect();
        Ok(Annotation { path, args, span: node.span })
    }

    /// The parameters in brackets, and the implicit parameters that their context bounds stand for.
    pub(super) fn type_parameters(&mut self, node: &ParseNode, evidence: &mut Vec<Param>) -> Built<Vec<TypeParam>> {
        let mut params = Vec::new();
        for group in node.children[1..node.children.len() - 1].split(|child| child.kind == ",") {
            let mut parts = Vec::new();
            for part in group.iter() {
                flatten(part, &["covariant_type_parameter", "contravariant_type_parameter"], &mut parts);
            }
            if !parts.is_empty() {
                params.push(self.type_parameter(&parts, evidence)?);
            }
        }
        Ok(params)
    }

    fn type_parameter(&mut self, parts: &[&ParseNode], evidence: &mut Vec<Param>) -> Built<TypeParam> {
        let mut param = TypeParam {
            modifiers: Modifiers::default(),
            name: Name::new("_", parts[0].span),
            variance: Variance::Invariant,
            higher_kinded: false,
            lower: None,
            upper: None,
        };
        for part in parts {
            match part.kind {
                "annotation" => param.modifiers.annotations.push(self.annotation(part)?),
                "+" => param.variance = Variance::Covariant,
                "-" => param.variance = Variance::Contravariant,
                "identifier" | "operator_identifier" | "wildcard" => param.name = self.name(part)?,
                "type_parameters" => param.higher_kinded = true,
                "lower_bound" => param.lower = Some(self.ty(first_child(part)?)?),
                "upper_bound" => param.upper = Some(self.ty(first_child(part)?)?),
                "view_bound" => return Err(refused(part, Unsupported::ViewBound)),
                "context_bound" => {
                    let mut bound = self.ty(required(part, "type")?)?;
                    if let TypeKind::Named(_, args) = &mut bound.kind {
                        args.push(Type::named(param.name.clone(), Vec::new()));
                    }
                    let name = self.optional(part.field("name"), |builder, name| builder.name(name))?;
                    evidence
                        .push(Param::new(name.unwrap_or_else(|| self.fresh_name("evidence", part.span)), Some(bound)));
                }
                ":" | "{" | "}" | "," => {}
                _ => return Err(unexpected(part)),
            }
        }
        Ok(param)
    }
}
