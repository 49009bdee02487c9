// expect: rejected
class Shape(val sides: Int)
class Square(sides: Int) extends Shape(4) {
  def ascribed: Int = (this: Square).sides // error: plain parameter
  def cast: Int = this.asInstanceOf[Square].sides // error: plain parameter
}
