// expect: valid
sealed trait Doubling {
  def base: Int
  val copy: Int = base
}
sealed trait Based(val base: Int)
case class Both() extends Based(1) with Doubling

def check(): Unit = assert(Both().copy == 1)
