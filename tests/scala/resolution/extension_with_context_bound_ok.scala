// expect: valid
// why: The evidence of an extension's context bound comes after the method's own parameters.
object Scales {
  trait Weigh[A] { def of(a: A): BigInt }

  extension [A: Weigh](a: A) {
    def weight: BigInt = summon[Weigh[A]].of(a)
    def outweighs[B: Weigh](b: B): Boolean = weight > b.weight
    def +:(total: BigInt): BigInt = total * 10 + summon[Weigh[A]].of(a)
  }

  case class Crate(kilos: BigInt)
  given Weigh[Crate] with { def of(crate: Crate): BigInt = crate.kilos }
  given Weigh[Boolean] with { def of(full: Boolean): BigInt = if (full) 2 else 1 }

  def compare(): Unit = assert(Crate(3).outweighs(true) && (Crate(3) +: BigInt(4)) == 43)
}
