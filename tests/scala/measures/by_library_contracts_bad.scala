// expect: unproved
// flags: --resource-limit=200000
import stainless.collection._
import stainless.lang._

object Sort {
  def sort(xs: List[BigInt]): List[BigInt] = xs match { // fails: measure missing
    case Nil() => xs
    case Cons(pivot, rest) => sort(rest.filter(_ < pivot)) ++ (pivot :: sort(xs.filter(_ >= pivot))) // fails: measure decreases
  }
}
