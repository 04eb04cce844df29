"""Pictures of drawings: planarization → mesh → layout → picture → SVG, TikZ or GraphML."""
