// expect: rejected
// scalac narrows an `inline val` as it does a literal, so the member suits it. Any other `val` goes to the extension.
object LocalConstant {
  class Port { def write(value: Byte): Int = 1 }
  extension (port: Port) def write(value: Int): Int = 2

  def send(): Unit = {
    inline val one = 1
    assert(Port().write(one) == 2) // error: a constant other than an `Int` literal, which
  }
}
