// expect: invalid
// why: A plain list that cannot be the evidence of a context bound is applied to the result, as since Scala 3.6.
// scalac refuses: 3.4 takes the list for the evidence
object Rates {
  trait Rate[A] { def of: BigInt }

  def scaled[A: Rate](a: A): BigInt => BigInt = n => n * summon[Rate[A]].of

  def triple(n: BigInt)(using rate: Rate[Boolean]): BigInt = {
    require(rate.of == 3)
    scaled(true)(n) // fails: postcondition
  }.ensuring(_ == 2 * n)
}
