// expect: valid
// flags: --scala=3
object LineEnds {
  def blankLineInComment(): Unit = {
    val x = 1
    val y = x /* a

    */ - 1
    assert(y == 1)
  }

  def commentLineIsNotBlank(): Unit = {
    val y = 1
      // a
      - 1
    assert(y == 0)
  }

  def commentAfterLeadingSign(): Unit = {
    val y = 1
      -/* a */1
    assert(y == 1)
  }

  def backquotedOperand(): Unit = {
    val x = 1
    val y = x
      - `x`
    assert(y == 1)
  }

  def twice(f: BigInt => BigInt): BigInt = f(f(0))

  def operatorLinesUp(): Unit =
    val y =
      BigInt(1)
        + BigInt(2)
        + twice: x =>
            x + 1
        + BigInt(4)
    assert(y == 9)

  def leave(n: BigInt): Unit =
    if n > 0 then return

      assert(n <= 0)

  trait Base { def n: BigInt = 1 }

  def bodyOnNextLine(): Unit = {
    val a: Base = new Base
    {
      override def n: BigInt = 2
    }
    assert(a.n == 2)
  }

  def blockAfterClass(): Unit = {
    var x = 1
    case class C(n: Int)

    { x = 2 }
    assert(x == 2)
  }

  def parenthesesAfterBody(): BigInt = {
    case class C(n: BigInt) { def m: BigInt = n }
    (C(1)).m
  }

  def escapes(): Unit = {
    val `\u0041` = 1
    assert(A == 1)
    assert(s"""$$"a""" == "$\"a")
  }
}
