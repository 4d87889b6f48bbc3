"""Airways, holds, preferred routes and enroute tables."""
