// expect: valid
// A default argument that no call uses may still define a subclass.
object Program {
  sealed trait Count { def n: BigInt }
  case class One() extends Count { def n: BigInt = 1 }
  def share(count: Count = new Count { def n: BigInt = 2 }): BigInt = 10 / count.n
}
