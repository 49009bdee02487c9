// expect: valid
// An instance from outside the program keeps the contracts of both parts.
object OpenIntersection {
  trait Sized { def size: BigInt = { (??? : BigInt) }.ensuring(_ >= 0) }
  trait Marked { def mark: BigInt }
  case class One() extends Sized with Marked { override def size: BigInt = 1; def mark: BigInt = 2 }

  def f(x: Sized & Marked): BigInt = { x.size + x.mark - x.mark }.ensuring(_ >= 0)
}
