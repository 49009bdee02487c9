// expect: rejected
object Shapes {
  def area(side: BigInt): BigInt = side * side
}

object Main {
  def first(items: Cons[BigInt]): BigInt = 0 // error: add `import stainless.collection._`
  def half(x: BigDecimal): BigInt = 0 // error: use `Real`, and add `import stainless.lang._`
  def none: Bag[Int] = ??? // error: add `import stainless.lang._`
  def floor: BigInt = area(3) // error: add `import Shapes.area`
  def typo(total: BigInt): BigInt = totl // error: did you mean `total`?
}
