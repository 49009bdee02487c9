// expect: rejected
// An `Any` is represented otherwise than the number that the field holds.
object HiddenArgumentWidened {
  trait Printable
  case class Tagged[+T](value: T) extends Printable

  def widen(tagged: Tagged[BigInt]): Tagged[Any] = tagged // error: does not pass to the root
}
