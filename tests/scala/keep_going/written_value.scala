// expect: rejected
// flags: --keep-going
class Tally {
  val counts: Array[Int] = Array(0)
  def all: Array[Int] = counts // aside: may depend on `bump`
}
def bump(tally: Tally): Unit = { tally.all(0) = 1; missing } // error: `missing` // aside: has an error
def unchanged(tally: Tally): Unit = assert(tally.counts(0) == 0) // aside: may depend on `bump`

class Ruler { val marks: Array[Int] = Array(0) }
def first(ruler: Ruler): Unit = assert(ruler.marks(0) == 0)
