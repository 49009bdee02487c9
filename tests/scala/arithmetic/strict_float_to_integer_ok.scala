// expect: valid
def whole(x: Double): Byte = {
  require(!x.isNaN && -129 < x && x < 128)
  x.toByte
}
