package scala.math

def abs(x: Int): Int = scala.Int.abs(x)
def max(x: Int, y: Int): Int = scala.Int.max(x)(y)
def min(x: Int, y: Int): Int = scala.Int.min(x)(y)

def abs(x: Long): Long = scala.Long.abs(x)
def max(x: Long, y: Long): Long = scala.Long.max(x)(y)
def min(x: Long, y: Long): Long = scala.Long.min(x)(y)

def abs(x: Float): Float = scala.Float.abs(x)
def max(x: Float, y: Float): Float = scala.Float.max(x)(y)
def min(x: Float, y: Float): Float = scala.Float.min(x)(y)

def abs(x: Double): Double = scala.Double.abs(x)
def max(x: Double, y: Double): Double = scala.Double.max(x)(y)
def min(x: Double, y: Double): Double = scala.Double.min(x)(y)
