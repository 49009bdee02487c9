// expect: valid
import stainless.lang._

case class Counter(var n: BigInt)

def run(all: Array[Counter], i: Int, j: Int, inside: Boolean): Unit = {
  require(0 <= i && i < all.length && 0 <= j && j < all.length)
  val chosen = if (inside) all(i) else Counter(0)
  all(j).n = 1
  chosen.n += 1
  assert(all(j).n == (if (inside && i == j) 2 else 1))
}
