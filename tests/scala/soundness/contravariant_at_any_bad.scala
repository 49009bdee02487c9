// expect: invalid
// why: a `Sink[Any]` is a `Sink[BigInt]` too, so a match must cover it

object Sinks {
  sealed trait Sink[-T]
  case class Drop() extends Sink[Any]
  case class Count() extends Sink[BigInt]
  def counts(sink: Sink[BigInt]): Boolean = sink match { // fails: match exhaustiveness
    case Count() => true
  }
}
