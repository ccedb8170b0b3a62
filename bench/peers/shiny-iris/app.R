# app/iris, as a Shiny app. IRIS_DATABASE names the SQLite file that both read.
library(shiny)
library(DBI)

db <- dbConnect(RSQLite::SQLite(), Sys.getenv("IRIS_DATABASE"), flags = RSQLite::SQLITE_RO)
onStop(function() dbDisconnect(db))

species <- c("setosa", "versicolor", "virginica")
colours <- c("#0072b2", "#e69f00", "#009e73")

ui <- fluidPage(
  titlePanel("Iris"),
  p("150 flowers, measured by Edgar Anderson."),
  sidebarLayout(
    sidebarPanel(
      sliderInput("sepal", "Sepal length", 4.3, 7.9, c(4.3, 7.9), step = 0.1, post = " cm"),
      actionButton("run", "Run query"),
      p("Server time", textOutput("now", inline = TRUE))
    ),
    mainPanel(plotOutput("plot", height = "300px"), tableOutput("rows"))
  )
)

server <- function(input, output) {
  rows <- eventReactive(input$run, ignoreNULL = FALSE, {
    dbGetQuery(db, 'SELECT * FROM iris WHERE "Sepal.Length" BETWEEN ? AND ?', params = as.list(input$sepal))
  })

  output$now <- renderText({
    invalidateLater(1000)
    format(Sys.time(), "%X")
  })

  output$rows <- renderTable(rows(), digits = 1)

  # Base graphics, which draw faster than ggplot2.
  output$plot <- renderPlot({
    flowers <- rows()
    req(nrow(flowers) > 0)
    plot(flowers$Sepal.Length, flowers$Petal.Length,
      col = colours[match(flowers$Species, species)], pch = 19, xlab = "Sepal.Length", ylab = "Petal.Length"
    )
    legend("topleft", species, col = colours, pch = 19, bty = "n")
  })
}

shinyApp(ui, server)
