// expect: rejected
// flags: --keep-going
class Odd { // aside: may depend on `Odd.equals`
  override def equals(other: Any) = missing // error: `missing` // aside: has an error
}
def reflexive(value: Any): Unit = assert(value == value) // aside: depends on `Odd`
def share(n: Int): Int = 10 / n // fails: division by zero
