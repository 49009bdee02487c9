// expect: rejected
object Shapes {
  def area(side: BigInt): BigInt = side * side
}

object Main {
  def first(items: List[BigInt]): BigInt = 0 // error: Scala's own `List` cannot be verified; add `import stainless.collection._`
  def all(items: Vector[BigInt]): BigInt = 0 // error: use `List`, and add `import stainless.collection._`
  def none: scala.Option[Int] = ??? // error: add `import stainless.lang._`
  def floor: BigInt = area(3) // error: add `import Shapes.area`
  def typo(total: BigInt): BigInt = totl // error: did you mean `total`?
}
