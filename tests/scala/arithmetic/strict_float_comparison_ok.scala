// expect: valid
def isSmall(x: Float, y: Float): Boolean = {
  require(x.isFinite && y.isFinite)
  x - y < 1
}
