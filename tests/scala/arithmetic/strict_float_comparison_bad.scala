// expect: invalid
def isSmall(x: Float, y: Float): Boolean = {
  require(!x.isNaN && !y.isNaN)
  x - y < 1 // fails: NaN check
}
