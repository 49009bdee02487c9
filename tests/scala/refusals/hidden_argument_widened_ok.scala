// expect: valid
// A class with a hidden argument can be used as its parent.
object HiddenArgumentWidened {
  trait Printable
  case class Tagged[+T](value: T) extends Printable

  def widen(tagged: Tagged[BigInt]): Printable = tagged
}
