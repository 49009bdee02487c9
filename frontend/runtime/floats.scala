  val Pi: Double = Math.PI
  val E: Double = Math.E

  def sqrt(x: Double): Double = Math.sqrt(x)
  def floor(x: Double): Double = Math.floor(x)
  def ceil(x: Double): Double = Math.ceil(x)
  def rint(x: Double): Double = Math.rint(x)
  def toRadians(x: Double): Double = Math.toRadians(x)
  def toDegrees(x: Double): Double = Math.toDegrees(x)

  def abs(x: Float): Float = Math.abs(x)
  def min(x: Float, y: Float): Float = Math.min(x, y)
  def max(x: Float, y: Float): Float = Math.max(x, y)
  def signum(x: Float): Float = Math.signum(x)
  def copySign(magnitude: Float, sign: Float): Float = Math.copySign(magnitude, sign)
  def nextUp(x: Float): Float = Math.nextUp(x)
  def nextDown(x: Float): Float = Math.nextDown(x)

  def abs(x: Double): Double = Math.abs(x)
  def min(x: Double, y: Double): Double = Math.min(x, y)
  def max(x: Double, y: Double): Double = Math.max(x, y)
  def signum(x: Double): Double = Math.signum(x)
  def copySign(magnitude: Double, sign: Double): Double = Math.copySign(magnitude, sign)
  def nextUp(x: Double): Double = Math.nextUp(x)
  def nextDown(x: Double): Double = Math.nextDown(x)
