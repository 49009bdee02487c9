// expect: rejected
import stainless.collection._

def first(items: List[Any]): Int = items.asInstanceOf[List[Int]] match {
  case Cons(n, _) => n
  case _ => 0
}
