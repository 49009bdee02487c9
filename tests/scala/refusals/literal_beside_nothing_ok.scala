// expect: valid
// why: a branch of the type `Nothing` keeps the literals from taking the type of the others.
object Branches {
  def num(x: Int): Int = 1
  def num(x: Long): Int = 2
  def num(x: Any): Int = 3
  def num(x: Double): Int = 4
  def num(x: Char): Int = 5
  def num(x: Byte): Int = 6
  def picked: Int = {
    def c = 1
    val x: Any = c match { case 1 => 1; case 2 => 2L; case _ => ??? }
    num(x)
  }
  def claim(): Unit = assert(picked == 3)
}
