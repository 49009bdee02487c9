// expect: rejected
// Code under `@ignore` still overrides, wins overloading, and initialises.
import stainless.annotation._

object Program {
  sealed abstract class Shape { def sides: Int = 1 }
  case class Dot() extends Shape { @ignore override def sides: Int = 0 } // error: under `@ignore`
  case class Line() { @ignore val slope: BigInt = BigInt(1) / 0 } // error: still computes
  def scale(n: Long): Int = 1
  @ignore def scale(n: Int): Int = 2
  def test(): Int = scale(1) // error: marked `@ignore`
}
