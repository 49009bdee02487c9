// expect: valid
import stainless.collection._

def first(items: List[Any]): Int = items match {
  case Cons(n: Int, _) => n
  case _ => 0
}
