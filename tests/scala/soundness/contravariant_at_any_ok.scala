// expect: valid
// why: a `Sink[Any]` is a `Sink` of every type, and a match may cover it

object Sinks {
  sealed trait Sink[-T]
  case class Drop() extends Sink[Any]
  case class Count() extends Sink[BigInt]
  def counts(sink: Sink[BigInt]): Boolean = sink match {
    case Count() => true
    case _ => false
  }
}
