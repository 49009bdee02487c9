// expect: invalid
// confirmed: true
// A postcondition that assumes the invariant must not help to show that invariant.
object Spans {
  case class Span(from: BigInt, to: BigInt) {
    require(width >= 0)
    def width: BigInt = { to - from }.ensuring(_ >= 0)
  }

  case class Gap(from: BigInt, to: BigInt) {
    require(width >= 0)
    def width: BigInt = { to - from }.ensuring(_ > 0) // fails: postcondition
  }

  def any(from: BigInt, to: BigInt): Span = Span(from, to) // fails: class invariant
}
