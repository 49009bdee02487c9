// expect: rejected
import stainless.collection._

def first(items: List[Any]): Int = items.asInstanceOf[List[Int]] match { // error: a value of type `List[Any]` cannot be a `List[Int]`
  case Cons(n, _) => n
  case _ => 0
}
