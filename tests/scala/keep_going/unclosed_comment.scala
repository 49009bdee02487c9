// expect: rejected
// flags: --keep-going
object Before {
  def share(n: Int): Int = 10 / n // fails: division by zero
}
object Around {
  def pick(x: Any): Int = 1
  def picked(): Unit = assert(pick(0) == 1) // aside: may depend on
  def tenth(n: Int): Int = 10 / n // fails: division by zero
  /** Picks one. // error: never closed // aside: has an error
   * It's (nearly) always 2.
  def pick(x: Int): Int = 2 // aside: may depend on
}
object After { // aside: may depend on
  def share(n: Int): Int = 10 / n
}
