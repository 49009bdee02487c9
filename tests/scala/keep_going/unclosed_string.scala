// expect: rejected
// flags: --keep-going
object Texts {
  def tenth(n: Int): Int = 10 / n // fails: division by zero
  def length(): Unit = assert(first == "") // aside: depend
  def first: String = """ // aside: may depend on
  def second: String = """two""" // error: never closed // aside: may depend on
}
