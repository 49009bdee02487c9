// expect: rejected
// flags: --keep-going
object Kept {
  def share(n: Int): Int = 10 / n // fails: division by zero
}
checked by me // error: outside // aside: has an error

def pick(x: Any): Int = 1 // aside: may depend on `dfe`

dfe pick(x: Int): Int = 2 // error: syntax error // aside: has an error

sealed trait Shape // aside: may depend on `clas`

clas Circle extends Shape // error: syntax error // aside: has an error

object User {
  def picked(): Unit = assert(pick(0) == 1) // aside: may depend on `dfe`
  def tenth(n: Int): Int = 10 / n // fails: division by zero
}
