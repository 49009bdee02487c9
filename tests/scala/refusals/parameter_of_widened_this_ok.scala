// expect: valid
class Shape(val sides: Int)
class Square(sides: Int) extends Shape(4) {
  def own: Int = this.sides
  def inherited: Int = (this: Shape).sides
}

def counted(): Unit = assert(new Square(1).own == 1 && new Square(1).inherited == 4)
