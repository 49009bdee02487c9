// expect: invalid
// why: `assert(false)` has the type `Nothing` in Scala 3, and must not be reached.
object Signs {
  def sign(n: BigInt): BigInt = {
    require(n >= 0)
    val found = if (n > 0) BigInt(1) else if (n < 0) BigInt(-1) else assert(false) // fails: body assertion
    found * found
  }.ensuring(_ == 1)
}
