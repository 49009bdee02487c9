// expect: invalid
// flags: --scala=3
object LineEnds {
  def blankLineInComment(): Unit = {
    val y = 1 /* a

    */ - 1
    assert(y == 0) // fails: body assertion
  }

  def commentAfterLeadingSign(): Unit = {
    val y = 1
      -/* a */1
    assert(y == 0) // fails: body assertion
  }

  def backquotedOperand(): Unit = {
    val x = 1
    val y = x
      - `x`
    assert(y == 0) // fails: body assertion
  }

  def twice(f: BigInt => BigInt): BigInt = f(f(0))

  def operatorLinesUp(): Unit =
    val y =
      BigInt(1)
        + BigInt(2)
        + twice: x =>
            x + 1
        + BigInt(4)
    assert(y == 13) // fails: body assertion

  def dollarBeforeQuote(): Unit =
    assert(s"""$$"a""" == "\"a") // fails: body assertion
}
