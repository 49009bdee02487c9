// expect: valid
// why: A `val` of a class with state may call a method that reads none of it.
object Tanks {
  case class Tank(size: BigInt, var level: BigInt) {
    def half: BigInt = size / 2
    def mark: BigInt = half + 1
    lazy val warning: BigInt = mark
  }

  def drain(tank: Tank): Unit = {
    val before = tank.warning
    tank.level = 0
    assert(tank.warning == before)
  }
}
