// expect: valid
enum Size(val factor: Int) {
  case Small extends Size(Units.base)
  case Large extends Size(Units.base * 2)
  def width: Int = Size.base
}
object Size {
  val base: Int = 5
  val usual: Size = Small
}
object Units { val base: Int = 2 }

def check(): Unit = assert(Size.usual.width == 5 && Size.Large.factor == 4)
