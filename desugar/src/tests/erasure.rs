//! Which type parameters each class erases, and that a local class does not erase those of the code around it.

use std::fmt::Write;

use ferritic_frontend::tree::TypeParamId;

use super::ScalaExample;
use crate::erasure::{erased_params, separate_erased_params};
use crate::hierarchy::Hierarchies;

/// Lists the type parameters of each class and function. One that the pass has added is shown with a prime.
fn erasure(example: &ScalaExample) -> String {
    let tree = separate_erased_params(example.scala.clone());
    let hierarchies = Hierarchies::of(&tree);
    let list = |params: &[TypeParamId]| {
        let prime = |param: &TypeParamId| if (param.0 as usize) < example.scala.type_params.len() { "" } else { "'" };
        params.iter().map(|param| format!("{}{}", tree[*param].name, prime(param))).collect::<Vec<_>>().join(", ")
    };
    let mut shown = String::new();
    for (id, class) in tree.classes().filter(|(_, class)| class.span.file == example.file) {
        let erased = erased_params(&tree, &hierarchies, id);
        writeln!(shown, "class {}[{}] erases [{}]", class.name, list(&class.type_params), list(&erased)).unwrap();
    }
    for (_, function) in tree.functions().filter(|(_, function)| function.span.file == example.file) {
        writeln!(shown, "def {}[{}]", function.name, list(&function.type_params)).unwrap();
    }
    shown
}

#[test]
fn erasure_of_a_parameter_that_is_not_passed() {
    assert_pass!(
        erasure,
        "
        sealed trait Source[A]
        case class Mapped[B, A](input: B, step: B => A) extends Source[A]
        "
    );
}

#[test]
fn erasure_spares_a_parameter_that_is_passed_inside_a_type() {
    assert_pass!(
        erasure,
        "
        sealed trait Source[A]
        case class Both[A, B](left: A, right: B) extends Source[(A, B)]
        "
    );
}

#[test]
fn erasure_in_a_local_class_leaves_the_function_alone() {
    assert_pass!(
        erasure,
        "
        trait Item
        object Shelf {
          def wrap[T](value: T): Item = {
            case class Box(content: T) extends Item
            Box(value)
          }
        }
        "
    );
}
