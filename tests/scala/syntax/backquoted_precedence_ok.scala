// expect: valid
// An operator that starts with neither a letter nor a known symbol binds most tightly.
object Program {
  case class N(v: Int) {
    def `2x`(other: N): N = this
    def +(other: N): N = other
  }
  def grouped(): Unit = assert((N(1) `2x` N(2) + N(3)).v == 3)
}
