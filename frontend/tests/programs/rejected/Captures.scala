object Captures {
  def counting: Int = {
    var count = 0
    case class Reader() { def read = count } // error: cannot use the variable `count`
    Reader().read
  }
}
