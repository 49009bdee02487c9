// expect: invalid
// why: `toString` comes from Java, so an override with no parentheses may be called with them
case class Red() {
  override def toString: String = "red"
}

def shown(colour: Red): Unit = assert(colour.toString() == "Red") // fails: body assertion
