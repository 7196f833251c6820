<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx" Version="4.0">
  <edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Core.V1.xml">
    <edmx:Include Namespace="Org.OData.Core.V1" Alias="Core"/>
  </edmx:Reference>
  <edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Capabilities.V1.xml">
    <edmx:Include Namespace="Org.OData.Capabilities.V1" Alias="Capabilities"/>
  </edmx:Reference>
  <edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Aggregation.V1.xml">
    <edmx:Include Namespace="Org.OData.Aggregation.V1" Alias="Aggregation"/>
  </edmx:Reference>
  <edmx:DataServices>
    <Schema xmlns="http://docs.oasis-open.org/odata/ns/edm" Namespace="Querylane">
      <EntityType Name="User">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="username" Type="Edm.String" MaxLength="32" Nullable="false">
          <Annotation Term="Core.Description" String="The name to sign in with, unique in any letter case."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="email" Type="Edm.String" MaxLength="254" Nullable="false">
          <Annotation Term="Core.Description" String="Where the user can be reached."/>
        </Property>
        <Property Name="fullName" Type="Edm.String" MaxLength="100" Nullable="true">
          <Annotation Term="Core.Description" String="The name to show."/>
        </Property>
        <Property Name="isLocked" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether an admin has barred the user from signing in."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="createdAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When the account was made."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="roles" Type="Collection(Querylane.Role)" Partner="users">
          <Annotation Term="Core.Description" String="What the user may do."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="An account. You see your own; an admin sees all."/>
      </EntityType>
      <EntityType Name="Role">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies the role."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="name" Type="Edm.String" MaxLength="32" Nullable="false">
          <Annotation Term="Core.Description" String="`admin`, `staff` or `member`."/>
        </Property>
        <NavigationProperty Name="users" Type="Collection(Querylane.User)" Partner="roles">
          <Annotation Term="Core.Description" String="The users who have the role."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A set of things that a user may do. You see your own; an admin sees all."/>
      </EntityType>
      <EntityType Name="ErrorLog">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies the entry. Later entries have higher ids."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="errorId" Type="Edm.String" MaxLength="64" Nullable="false">
          <Annotation Term="Core.Description" String="The id that the caller was given in place of the details."/>
        </Property>
        <Property Name="createdAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When it happened."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="message" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="What went wrong."/>
        </Property>
        <Property Name="stack" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Where in the code it went wrong."/>
        </Property>
        <Property Name="userId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this error log's user."/>
        </Property>
        <NavigationProperty Name="user" Type="Querylane.User" Nullable="true">
          <ReferentialConstraint Property="userId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="Who made the request, if they were signed in."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A recent unexpected error. Only an admin sees these."/>
      </EntityType>
      <EntityType Name="Company">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="name" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The name that it trades under."/>
        </Property>
        <NavigationProperty Name="employees" Type="Collection(Querylane.Employee)" Partner="company">
          <Annotation Term="Core.Description" String="The people who work there."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="An employer. It cannot be deleted while it has employees."/>
      </EntityType>
      <EntityType Name="Address">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="city" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The city or town."/>
        </Property>
        <Property Name="state" Type="Edm.String" MaxLength="100" Nullable="true">
          <Annotation Term="Core.Description" String="The state or province, where addresses have one."/>
        </Property>
        <Property Name="country" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The name of the country."/>
        </Property>
        <Property Name="zipCode" Type="Edm.String" MaxLength="20" Nullable="false">
          <Annotation Term="Core.Description" String="The postal code."/>
        </Property>
        <Annotation Term="Core.Description" String="Where an employee lives."/>
      </EntityType>
      <EntityType Name="Employee">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="firstName" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The given name."/>
        </Property>
        <Property Name="surname" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The family name."/>
        </Property>
        <Property Name="email" Type="Edm.String" MaxLength="254" Nullable="false">
          <Annotation Term="Core.Description" String="The work address, which no other employee has."/>
        </Property>
        <Property Name="hiredOn" Type="Edm.Date" Nullable="true">
          <Annotation Term="Core.Description" String="The first day of work, if it is known."/>
        </Property>
        <Property Name="salary" Type="Edm.Decimal" Precision="12" Scale="2" Nullable="true">
          <Annotation Term="Core.Description" String="The pay for a year. Only an admin may read or set it."/>
        </Property>
        <Property Name="companyId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this employee's company."/>
        </Property>
        <NavigationProperty Name="company" Type="Querylane.Company" Nullable="false" Partner="employees">
          <ReferentialConstraint Property="companyId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="The employer."/>
        </NavigationProperty>
        <Property Name="addressId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this employee's address."/>
        </Property>
        <NavigationProperty Name="address" Type="Querylane.Address" Nullable="false">
          <ReferentialConstraint Property="addressId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="Where the employee lives."/>
        </NavigationProperty>
        <Property Name="managerId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this employee's manager."/>
        </Property>
        <NavigationProperty Name="manager" Type="Querylane.Employee" Nullable="true" Partner="reports">
          <ReferentialConstraint Property="managerId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="Whom the employee reports to."/>
        </NavigationProperty>
        <NavigationProperty Name="reports" Type="Collection(Querylane.Employee)" Partner="manager">
          <Annotation Term="Core.Description" String="Those who report to the employee."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A person who works for a company."/>
      </EntityType>
      <EntityType Name="Genre">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="name" Type="Edm.String" MaxLength="50" Nullable="false">
          <Annotation Term="Core.Description" String="What it is called, such as Comedy."/>
        </Property>
        <NavigationProperty Name="movies" Type="Collection(Querylane.Movie)" Partner="genre">
          <Annotation Term="Core.Description" String="The movies of this kind."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A kind of movie."/>
      </EntityType>
      <EntityType Name="Movie">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="title" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The title that it was released under."/>
        </Property>
        <Property Name="description" Type="Edm.String" MaxLength="2000" Nullable="false">
          <Annotation Term="Core.Description" String="What it is about."/>
        </Property>
        <Property Name="director" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="Who directed it."/>
        </Property>
        <Property Name="writer" Type="Edm.String" MaxLength="50" Nullable="false">
          <Annotation Term="Core.Description" String="Who wrote it."/>
        </Property>
        <Property Name="producer" Type="Edm.String" MaxLength="50" Nullable="false">
          <Annotation Term="Core.Description" String="Who produced it."/>
        </Property>
        <Property Name="releaseDate" Type="Edm.Date" Nullable="false">
          <Annotation Term="Core.Description" String="The day it was first shown."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Stars, from 0 to 5."/>
        </Property>
        <Property Name="trailerUrl" Type="Edm.String" MaxLength="255" Nullable="true">
          <Annotation Term="Core.Description" String="The address of its trailer on YouTube."/>
        </Property>
        <Property Name="imageUrl" Type="Edm.String" MaxLength="255" Nullable="true">
          <Annotation Term="Core.Description" String="Where its cover is served, once one is uploaded."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="genreId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this movie's genre."/>
        </Property>
        <NavigationProperty Name="genre" Type="Querylane.Genre" Nullable="false" Partner="movies">
          <ReferentialConstraint Property="genreId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="The kind of movie that it is."/>
        </NavigationProperty>
        <NavigationProperty Name="stocks" Type="Collection(Querylane.Stock)" Partner="movie">
          <Annotation Term="Core.Description" String="Its copies. Only staff see them."/>
        </NavigationProperty>
        <Property Name="isAvailable" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether a copy is on the shelf."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="rentalHistory" Type="Collection(Querylane.Rental)">
          <Annotation Term="Core.Description" String="The rentals of all its copies. Only staff see them."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A movie in the catalogue. It cannot be deleted while it has copies."/>
      </EntityType>
      <EntityType Name="Stock">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="movieId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this stock's movie."/>
        </Property>
        <NavigationProperty Name="movie" Type="Querylane.Movie" Nullable="false" Partner="stocks">
          <ReferentialConstraint Property="movieId" ReferencedProperty="id"/>
          <Annotation Term="Core.Description" String="The movie that it is a copy of."/>
        </NavigationProperty>
        <Property Name="uniqueKey" Type="Edm.Guid" Nullable="false">
          <Annotation Term="Core.Description" String="The code on its label."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="isAvailable" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether it is on the shelf. Renting and returning change this."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="rentals" Type="Collection(Querylane.Rental)" Partner="stock">
          <Annotation Term="Core.Description" String="Each time that it was rented."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="One copy of a movie. It cannot be deleted once it has been rented."/>
      </EntityType>
      <EntityType Name="Customer">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="firstName" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The given name."/>
        </Property>
        <Property Name="lastName" Type="Edm.String" MaxLength="100" Nullable="false">
          <Annotation Term="Core.Description" String="The family name."/>
        </Property>
        <Property Name="email" Type="Edm.String" MaxLength="254" Nullable="false">
          <Annotation Term="Core.Description" String="An address that no other customer has."/>
        </Property>
        <Property Name="identityCard" Type="Edm.String" MaxLength="50" Nullable="false">
          <Annotation Term="Core.Description" String="The number of an identity card that no other customer has."/>
        </Property>
        <Property Name="uniqueKey" Type="Edm.Guid" Nullable="false">
          <Annotation Term="Core.Description" String="The code on the membership card."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="dateOfBirth" Type="Edm.Date" Nullable="false">
          <Annotation Term="Core.Description" String="The day of birth, at least 16 years ago."/>
        </Property>
        <Property Name="mobile" Type="Edm.String" MaxLength="10" Nullable="false">
          <Annotation Term="Core.Description" String="A phone number of 10 digits."/>
        </Property>
        <Property Name="registeredAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When the customer joined."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="rentals" Type="Collection(Querylane.Rental)" Partner="customer">
          <Annotation Term="Core.Description" String="All that the customer has rented."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A person who rents movies. Only staff see customers."/>
      </EntityType>
      <EntityType Name="Rental">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="customerId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this rental's customer."/>
        </Property>
        <NavigationProperty Name="customer" Type="Querylane.Customer" Nullable="true" Partner="rentals">
          <Annotation Term="Core.Description" String="Who took the copy."/>
        </NavigationProperty>
        <Property Name="stockId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this rental's stock."/>
        </Property>
        <NavigationProperty Name="stock" Type="Querylane.Stock" Nullable="true" Partner="rentals">
          <Annotation Term="Core.Description" String="The copy that was taken."/>
        </NavigationProperty>
        <Property Name="rentedAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When the copy went out."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="returnedAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="true">
          <Annotation Term="Core.Description" String="When the copy came back, or null while it is out."/>
        </Property>
        <Property Name="status" Type="Querylane.RentalStatus" Nullable="false">
          <Annotation Term="Core.Description" String="Whether the copy is still out."/>
          <Annotation Term="Core.ComputedDefaultValue" Bool="true"/>
        </Property>
        <Annotation Term="Core.Description" String="The loan of one copy to a customer. Only `rentMovie` and `returnRental` change rentals."/>
      </EntityType>
      <EnumType Name="RentalStatus">
        <Member Name="BORROWED" Value="0"/>
        <Member Name="RETURNED" Value="1"/>
      </EnumType>
      <EntityType Name="Bookmark">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="ownerId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this bookmark's owner."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="owner" Type="Querylane.User" Nullable="true">
          <Annotation Term="Core.Description" String="The user who made it."/>
        </NavigationProperty>
        <Property Name="url" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="An http or https address, which each user can save once."/>
        </Property>
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="What the page is called."/>
        </Property>
        <Property Name="description" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Notes on the page."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="How good the page is, from 0 to 10."/>
        </Property>
        <Property Name="isRead" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether the owner has read the page."/>
          <Annotation Term="Core.ComputedDefaultValue" Bool="true"/>
        </Property>
        <Property Name="isStarred" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether it is one of the favourites of its owner."/>
          <Annotation Term="Core.ComputedDefaultValue" Bool="true"/>
        </Property>
        <Property Name="isPublic" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="Whether anyone may see it. Its board and tags stay private."/>
          <Annotation Term="Core.ComputedDefaultValue" Bool="true"/>
        </Property>
        <Property Name="createdAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When it was saved."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="boardId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this bookmark's board."/>
          <Annotation Term="Core.ComputedDefaultValue" Bool="true"/>
        </Property>
        <NavigationProperty Name="board" Type="Querylane.Board" Nullable="true" Partner="bookmarks">
          <Annotation Term="Core.Description" String="The board that it is on."/>
        </NavigationProperty>
        <NavigationProperty Name="tags" Type="Collection(Querylane.Tag)" Partner="bookmarks">
          <Annotation Term="Core.Description" String="Its labels."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A saved web address. You see your own, and all that are public."/>
      </EntityType>
      <EntityType Name="Board">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="ownerId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this board's owner."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="owner" Type="Querylane.User" Nullable="true">
          <Annotation Term="Core.Description" String="The user who made it."/>
        </NavigationProperty>
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="A name that none of your other boards has."/>
        </Property>
        <NavigationProperty Name="bookmarks" Type="Collection(Querylane.Bookmark)" Partner="board">
          <Annotation Term="Core.Description" String="The bookmarks on the board."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A folder for your bookmarks. It cannot be deleted while it holds any."/>
      </EntityType>
      <EntityType Name="Tag">
        <Key>
          <PropertyRef Name="id"/>
        </Key>
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="version" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <Property Name="ownerId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The key of this tag's owner."/>
          <Annotation Term="Core.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="owner" Type="Querylane.User" Nullable="true">
          <Annotation Term="Core.Description" String="The user who made it."/>
        </NavigationProperty>
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="A word or phrase that none of your other tags has."/>
        </Property>
        <NavigationProperty Name="bookmarks" Type="Collection(Querylane.Bookmark)" Partner="tags">
          <Annotation Term="Core.Description" String="The bookmarks that carry the tag."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A label for your bookmarks. Deleting it keeps them."/>
      </EntityType>
      <ComplexType Name="RegisterInput">
        <Property Name="username" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Up to 32 letters, digits, dots, hyphens and underscores."/>
        </Property>
        <Property Name="email" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Where you can be reached."/>
        </Property>
        <Property Name="password" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="At least 8 characters."/>
        </Property>
        <Annotation Term="Core.Description" String="A new account."/>
      </ComplexType>
      <ComplexType Name="SignIn">
        <Property Name="token" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Send it as `Authorization: Bearer &#60;token&#62;`. It is shown only once."/>
        </Property>
        <Property Name="expiresAt" Type="Edm.DateTimeOffset" Precision="6" Nullable="false">
          <Annotation Term="Core.Description" String="When the token stops working. Call `refreshToken` before then."/>
        </Property>
        <NavigationProperty Name="user" Type="Querylane.User" Nullable="false">
          <Annotation Term="Core.Description" String="Who is signed in."/>
        </NavigationProperty>
        <Annotation Term="Core.Description" String="A new sign-in."/>
      </ComplexType>
      <ComplexType Name="BookmarkCreateInput">
        <Property Name="url" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="An http or https address, which each user can save once."/>
        </Property>
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="What the page is called."/>
        </Property>
        <Property Name="description" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Notes on the page."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="How good the page is, from 0 to 10."/>
        </Property>
        <Property Name="isRead" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether the owner has read the page."/>
        </Property>
        <Property Name="isStarred" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether it is one of the favourites of its owner."/>
        </Property>
        <Property Name="isPublic" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether anyone may see it. Its board and tags stay private."/>
        </Property>
        <Property Name="boardId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this bookmark's board."/>
        </Property>
        <Property Name="board" Type="Querylane.BoardCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The board that it is on.&#10;&#10;Creates a new board and links it. For one that exists, give `boardId` instead."/>
        </Property>
        <Property Name="tags" Type="Querylane.TagLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="Its labels."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new bookmark."/>
      </ComplexType>
      <ComplexType Name="BoardCreateInput">
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="A name that none of your other boards has."/>
        </Property>
        <Property Name="bookmarks" Type="Querylane.BookmarkLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="The bookmarks on the board."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new board."/>
      </ComplexType>
      <ComplexType Name="BookmarkLinksInput">
        <Property Name="create" Type="Collection(Querylane.BookmarkCreateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="New bookmarks to link. Leave out their link to this row."/>
        </Property>
        <Property Name="connect" Type="Collection(Querylane.BookmarkKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Existing bookmarks to link."/>
        </Property>
        <Property Name="disconnect" Type="Collection(Querylane.BookmarkKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked bookmarks to unlink. They are not deleted."/>
        </Property>
        <Property Name="update" Type="Collection(Querylane.BookmarkNestedUpdateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Changes to linked bookmarks."/>
        </Property>
        <Property Name="delete" Type="Collection(Querylane.BookmarkKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked bookmarks to delete."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to a list of bookmarks. Those that it does not name stay linked."/>
      </ComplexType>
      <ComplexType Name="BookmarkKeyInput">
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
        </Property>
        <Annotation Term="Core.Description" String="Identifies one bookmark."/>
      </ComplexType>
      <ComplexType Name="BookmarkNestedUpdateInput">
        <Property Name="key" Type="Querylane.BookmarkKeyInput" Nullable="false">
          <Annotation Term="Core.Description" String="Which one."/>
        </Property>
        <Property Name="input" Type="Querylane.BookmarkUpdateInput" Nullable="false">
          <Annotation Term="Core.Description" String="What to change."/>
        </Property>
        <Property Name="ifVersion" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="Fails with VERSION_MISMATCH unless the row still has this `version`."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one linked bookmark."/>
      </ComplexType>
      <ComplexType Name="BookmarkUpdateInput">
        <Property Name="url" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="An http or https address, which each user can save once."/>
        </Property>
        <Property Name="title" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="What the page is called."/>
        </Property>
        <Property Name="description" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Notes on the page."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="How good the page is, from 0 to 10."/>
        </Property>
        <Property Name="isRead" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether the owner has read the page."/>
        </Property>
        <Property Name="isStarred" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether it is one of the favourites of its owner."/>
        </Property>
        <Property Name="isPublic" Type="Edm.Boolean" Nullable="true">
          <Annotation Term="Core.Description" String="Whether anyone may see it. Its board and tags stay private."/>
        </Property>
        <Property Name="boardId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this bookmark's board."/>
        </Property>
        <Property Name="board" Type="Querylane.BoardCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The board that it is on.&#10;&#10;Creates a new board and links it. For one that exists, give `boardId` instead."/>
        </Property>
        <Property Name="tags" Type="Querylane.TagLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="Its labels."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one bookmark. An absent field is kept, and null clears it."/>
      </ComplexType>
      <ComplexType Name="TagLinksInput">
        <Property Name="create" Type="Collection(Querylane.TagCreateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="New tags to link. Leave out their link to this row."/>
        </Property>
        <Property Name="connect" Type="Collection(Querylane.TagKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Existing tags to link."/>
        </Property>
        <Property Name="disconnect" Type="Collection(Querylane.TagKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked tags to unlink. They are not deleted."/>
        </Property>
        <Property Name="update" Type="Collection(Querylane.TagNestedUpdateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Changes to linked tags."/>
        </Property>
        <Property Name="delete" Type="Collection(Querylane.TagKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked tags to delete."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to a list of tags. Those that it does not name stay linked."/>
      </ComplexType>
      <ComplexType Name="TagCreateInput">
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="A word or phrase that none of your other tags has."/>
        </Property>
        <Property Name="bookmarks" Type="Querylane.BookmarkLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="The bookmarks that carry the tag."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new tag."/>
      </ComplexType>
      <ComplexType Name="TagKeyInput">
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
        </Property>
        <Annotation Term="Core.Description" String="Identifies one tag."/>
      </ComplexType>
      <ComplexType Name="TagNestedUpdateInput">
        <Property Name="key" Type="Querylane.TagKeyInput" Nullable="false">
          <Annotation Term="Core.Description" String="Which one."/>
        </Property>
        <Property Name="input" Type="Querylane.TagUpdateInput" Nullable="false">
          <Annotation Term="Core.Description" String="What to change."/>
        </Property>
        <Property Name="ifVersion" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="Fails with VERSION_MISMATCH unless the row still has this `version`."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one linked tag."/>
      </ComplexType>
      <ComplexType Name="TagUpdateInput">
        <Property Name="title" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="A word or phrase that none of your other tags has."/>
        </Property>
        <Property Name="bookmarks" Type="Querylane.BookmarkLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="The bookmarks that carry the tag."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one tag. An absent field is kept, and null clears it."/>
      </ComplexType>
      <ComplexType Name="MovieCreateInput">
        <Property Name="title" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The title that it was released under."/>
        </Property>
        <Property Name="description" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="What it is about."/>
        </Property>
        <Property Name="director" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Who directed it."/>
        </Property>
        <Property Name="writer" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Who wrote it."/>
        </Property>
        <Property Name="producer" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="Who produced it."/>
        </Property>
        <Property Name="releaseDate" Type="Edm.Date" Nullable="false">
          <Annotation Term="Core.Description" String="The day it was first shown."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Stars, from 0 to 5."/>
        </Property>
        <Property Name="trailerUrl" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="The address of its trailer on YouTube."/>
        </Property>
        <Property Name="genreId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this movie's genre."/>
        </Property>
        <Property Name="genre" Type="Querylane.GenreCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The kind of movie that it is.&#10;&#10;Creates a new genre and links it. For one that exists, give `genreId` instead."/>
        </Property>
        <Property Name="stocks" Type="Querylane.StockLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="Its copies. Only staff see them."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new movie."/>
      </ComplexType>
      <ComplexType Name="GenreCreateInput">
        <Property Name="name" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="What it is called, such as Comedy."/>
        </Property>
        <Property Name="movies" Type="Querylane.MovieLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="The movies of this kind."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new genre."/>
      </ComplexType>
      <ComplexType Name="MovieLinksInput">
        <Property Name="create" Type="Collection(Querylane.MovieCreateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="New movies to link. Leave out their link to this row."/>
        </Property>
        <Property Name="connect" Type="Collection(Querylane.MovieKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Existing movies to link."/>
        </Property>
        <Property Name="disconnect" Type="Collection(Querylane.MovieKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked movies to unlink. They are not deleted."/>
        </Property>
        <Property Name="update" Type="Collection(Querylane.MovieNestedUpdateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Changes to linked movies."/>
        </Property>
        <Property Name="delete" Type="Collection(Querylane.MovieKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked movies to delete."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to a list of movies. Those that it does not name stay linked."/>
      </ComplexType>
      <ComplexType Name="MovieKeyInput">
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
        </Property>
        <Annotation Term="Core.Description" String="Identifies one movie."/>
      </ComplexType>
      <ComplexType Name="MovieNestedUpdateInput">
        <Property Name="key" Type="Querylane.MovieKeyInput" Nullable="false">
          <Annotation Term="Core.Description" String="Which one."/>
        </Property>
        <Property Name="input" Type="Querylane.MovieUpdateInput" Nullable="false">
          <Annotation Term="Core.Description" String="What to change."/>
        </Property>
        <Property Name="ifVersion" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="Fails with VERSION_MISMATCH unless the row still has this `version`."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one linked movie."/>
      </ComplexType>
      <ComplexType Name="MovieUpdateInput">
        <Property Name="title" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="The title that it was released under."/>
        </Property>
        <Property Name="description" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="What it is about."/>
        </Property>
        <Property Name="director" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Who directed it."/>
        </Property>
        <Property Name="writer" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Who wrote it."/>
        </Property>
        <Property Name="producer" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="Who produced it."/>
        </Property>
        <Property Name="releaseDate" Type="Edm.Date" Nullable="true">
          <Annotation Term="Core.Description" String="The day it was first shown."/>
        </Property>
        <Property Name="rating" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="Stars, from 0 to 5."/>
        </Property>
        <Property Name="trailerUrl" Type="Edm.String" Nullable="true">
          <Annotation Term="Core.Description" String="The address of its trailer on YouTube."/>
        </Property>
        <Property Name="genreId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this movie's genre."/>
        </Property>
        <Property Name="genre" Type="Querylane.GenreCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The kind of movie that it is.&#10;&#10;Creates a new genre and links it. For one that exists, give `genreId` instead."/>
        </Property>
        <Property Name="stocks" Type="Querylane.StockLinksInput" Nullable="true">
          <Annotation Term="Core.Description" String="Its copies. Only staff see them."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one movie. An absent field is kept, and null clears it."/>
      </ComplexType>
      <ComplexType Name="StockLinksInput">
        <Property Name="create" Type="Collection(Querylane.StockCreateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="New stocks to link. Leave out their link to this row."/>
        </Property>
        <Property Name="connect" Type="Collection(Querylane.StockKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Existing stocks to link."/>
        </Property>
        <Property Name="disconnect" Type="Collection(Querylane.StockKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked stocks to unlink. They are not deleted."/>
        </Property>
        <Property Name="update" Type="Collection(Querylane.StockNestedUpdateInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Changes to linked stocks."/>
        </Property>
        <Property Name="delete" Type="Collection(Querylane.StockKeyInput)" Nullable="false">
          <Annotation Term="Core.Description" String="Linked stocks to delete."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to a list of stocks. Those that it does not name stay linked."/>
      </ComplexType>
      <ComplexType Name="StockCreateInput">
        <Property Name="movieId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this stock's movie."/>
        </Property>
        <Property Name="movie" Type="Querylane.MovieCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The movie that it is a copy of.&#10;&#10;Creates a new movie and links it. For one that exists, give `movieId` instead."/>
        </Property>
        <Annotation Term="Core.Description" String="The values of a new stock."/>
      </ComplexType>
      <ComplexType Name="StockKeyInput">
        <Property Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Identifies it. An id is never used again."/>
        </Property>
        <Annotation Term="Core.Description" String="Identifies one stock."/>
      </ComplexType>
      <ComplexType Name="StockNestedUpdateInput">
        <Property Name="key" Type="Querylane.StockKeyInput" Nullable="false">
          <Annotation Term="Core.Description" String="Which one."/>
        </Property>
        <Property Name="input" Type="Querylane.StockUpdateInput" Nullable="false">
          <Annotation Term="Core.Description" String="What to change."/>
        </Property>
        <Property Name="ifVersion" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="Fails with VERSION_MISMATCH unless the row still has this `version`."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one linked stock."/>
      </ComplexType>
      <ComplexType Name="StockUpdateInput">
        <Property Name="movieId" Type="Edm.Int32" Nullable="true">
          <Annotation Term="Core.Description" String="The key of this stock's movie."/>
        </Property>
        <Property Name="movie" Type="Querylane.MovieCreateInput" Nullable="true">
          <Annotation Term="Core.Description" String="The movie that it is a copy of.&#10;&#10;Creates a new movie and links it. For one that exists, give `movieId` instead."/>
        </Property>
        <Annotation Term="Core.Description" String="Changes to one stock. An absent field is kept, and null clears it."/>
      </ComplexType>
      <Function Name="Me">
        <ReturnType Type="Querylane.User" Nullable="true"/>
        <Annotation Term="Core.Description" String="Who is signed in, or null."/>
      </Function>
      <Function Name="BookmarkByUrl">
        <Parameter Name="url" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The address as it was saved."/>
        </Parameter>
        <ReturnType Type="Querylane.Bookmark" Nullable="true"/>
        <Annotation Term="Core.Description" String="Your bookmark of exactly this address, or null."/>
      </Function>
      <Function Name="LatestMovies">
        <ReturnType Type="Collection(Querylane.Movie)" Nullable="false"/>
        <Annotation Term="Core.Description" String="The six movies with the latest release dates, newest first."/>
      </Function>
      <Action Name="Register">
        <Parameter Name="input" Type="Querylane.RegisterInput" Nullable="false">
          <Annotation Term="Core.Description" String="The new account."/>
        </Parameter>
        <ReturnType Type="Querylane.SignIn" Nullable="false"/>
        <Annotation Term="Core.Description" String="Makes an account with the role `member`, and signs in."/>
      </Action>
      <Action Name="Login">
        <Parameter Name="username" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="In any letter case."/>
        </Parameter>
        <Parameter Name="password" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The password of that account."/>
        </Parameter>
        <ReturnType Type="Querylane.SignIn" Nullable="false"/>
        <Annotation Term="Core.Description" String="Signs in. Repeated failures are refused for a while."/>
      </Action>
      <Action Name="Logout">
        <ReturnType Type="Edm.Boolean" Nullable="false"/>
        <Annotation Term="Core.Description" String="Ends the token that the request carries. False if it has none."/>
      </Action>
      <Action Name="RefreshToken">
        <ReturnType Type="Querylane.SignIn" Nullable="false"/>
        <Annotation Term="Core.Description" String="Ends the token that the request carries, and gives a new one."/>
      </Action>
      <Action Name="ChangePassword">
        <Parameter Name="currentPassword" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The password until now."/>
        </Parameter>
        <Parameter Name="newPassword" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="At least 8 characters."/>
        </Parameter>
        <ReturnType Type="Edm.Boolean" Nullable="false"/>
        <Annotation Term="Core.Description" String="Sets a new password, and ends all your other tokens."/>
      </Action>
      <Action Name="SetUserRoles">
        <Parameter Name="userId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Whose roles to set."/>
        </Parameter>
        <Parameter Name="roles" Type="Collection(Edm.String)" Nullable="false">
          <Annotation Term="Core.Description" String="Any of `admin`, `staff` and `member`."/>
        </Parameter>
        <ReturnType Type="Querylane.User" Nullable="false"/>
        <Annotation Term="Core.Description" String="Replaces a user's roles. For admins."/>
      </Action>
      <Action Name="SetUserRoles" IsBound="true">
        <Parameter Name="userId" Type="Querylane.User" Nullable="false"/>
        <Parameter Name="roles" Type="Collection(Edm.String)" Nullable="false">
          <Annotation Term="Core.Description" String="Any of `admin`, `staff` and `member`."/>
        </Parameter>
        <ReturnType Type="Querylane.User" Nullable="false"/>
        <Annotation Term="Core.Description" String="Replaces a user's roles. For admins."/>
      </Action>
      <Action Name="SetUserLocked">
        <Parameter Name="userId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Whom to lock or unlock."/>
        </Parameter>
        <Parameter Name="isLocked" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="False unlocks."/>
        </Parameter>
        <ReturnType Type="Querylane.User" Nullable="false"/>
        <Annotation Term="Core.Description" String="Locks a user out and ends their tokens, or lets them in again. For admins."/>
      </Action>
      <Action Name="SetUserLocked" IsBound="true">
        <Parameter Name="userId" Type="Querylane.User" Nullable="false"/>
        <Parameter Name="isLocked" Type="Edm.Boolean" Nullable="false">
          <Annotation Term="Core.Description" String="False unlocks."/>
        </Parameter>
        <ReturnType Type="Querylane.User" Nullable="false"/>
        <Annotation Term="Core.Description" String="Locks a user out and ends their tokens, or lets them in again. For admins."/>
      </Action>
      <Action Name="CreateBookmark">
        <Parameter Name="input" Type="Querylane.BookmarkCreateInput" Nullable="false">
          <Annotation Term="Core.Description" String="The new bookmark."/>
        </Parameter>
        <ReturnType Type="Querylane.Bookmark" Nullable="false"/>
        <Annotation Term="Core.Description" String="Saves a bookmark of your own. With no board or no tags, it gets &#34;General&#34; for each."/>
      </Action>
      <Action Name="ToggleBookmarkRead">
        <Parameter Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The bookmark to mark."/>
        </Parameter>
        <ReturnType Type="Querylane.Bookmark" Nullable="false"/>
        <Annotation Term="Core.Description" String="Marks your bookmark as read or, if it is, as unread."/>
      </Action>
      <Action Name="ToggleBookmarkRead" IsBound="true">
        <Parameter Name="id" Type="Querylane.Bookmark" Nullable="false"/>
        <ReturnType Type="Querylane.Bookmark" Nullable="false"/>
        <Annotation Term="Core.Description" String="Marks your bookmark as read or, if it is, as unread."/>
      </Action>
      <Action Name="ToggleBookmarkStarred">
        <Parameter Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The bookmark to mark."/>
        </Parameter>
        <ReturnType Type="Querylane.Bookmark" Nullable="false"/>
        <Annotation Term="Core.Description" String="Stars your bookmark or, if it has a star, removes it."/>
      </Action>
      <Action Name="ToggleBookmarkStarred" IsBound="true">
        <Parameter Name="id" Type="Querylane.Bookmark" Nullable="false"/>
        <ReturnType Type="Querylane.Bookmark" Nullable="false"/>
        <Annotation Term="Core.Description" String="Stars your bookmark or, if it has a star, removes it."/>
      </Action>
      <Action Name="AddCompanyEmployee">
        <Parameter Name="companyId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The employer."/>
        </Parameter>
        <Parameter Name="name" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The given name."/>
        </Parameter>
        <Parameter Name="surname" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The family name."/>
        </Parameter>
        <Parameter Name="email" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The work address."/>
        </Parameter>
        <Parameter Name="addressId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Where the employee lives."/>
        </Parameter>
        <ReturnType Type="Querylane.Employee" Nullable="false"/>
        <Annotation Term="Core.Description" String="Adds an employee to a company. For staff."/>
      </Action>
      <Action Name="AddCompanyEmployee" IsBound="true">
        <Parameter Name="companyId" Type="Querylane.Company" Nullable="false"/>
        <Parameter Name="name" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The given name."/>
        </Parameter>
        <Parameter Name="surname" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The family name."/>
        </Parameter>
        <Parameter Name="email" Type="Edm.String" Nullable="false">
          <Annotation Term="Core.Description" String="The work address."/>
        </Parameter>
        <Parameter Name="addressId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Where the employee lives."/>
        </Parameter>
        <ReturnType Type="Querylane.Employee" Nullable="false"/>
        <Annotation Term="Core.Description" String="Adds an employee to a company. For staff."/>
      </Action>
      <Action Name="AddMovie">
        <Parameter Name="input" Type="Querylane.MovieCreateInput" Nullable="false">
          <Annotation Term="Core.Description" String="The movie, as `createMovie` takes it."/>
        </Parameter>
        <Parameter Name="numberOfStocks" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="How many copies to put on the shelf, up to 1000."/>
        </Parameter>
        <ReturnType Type="Querylane.Movie" Nullable="false"/>
        <Annotation Term="Core.Description" String="Adds a movie together with its copies. For staff."/>
      </Action>
      <Action Name="RentMovie">
        <Parameter Name="customerId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="Who takes the copy."/>
        </Parameter>
        <Parameter Name="stockId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The copy to lend."/>
        </Parameter>
        <ReturnType Type="Querylane.Rental" Nullable="false"/>
        <Annotation Term="Core.Description" String="Lends a copy to a customer. A copy that is out gives `CONFLICT`. For staff."/>
      </Action>
      <Action Name="RentMovie" IsBound="true">
        <Parameter Name="customerId" Type="Querylane.Customer" Nullable="false"/>
        <Parameter Name="stockId" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The copy to lend."/>
        </Parameter>
        <ReturnType Type="Querylane.Rental" Nullable="false"/>
        <Annotation Term="Core.Description" String="Lends a copy to a customer. A copy that is out gives `CONFLICT`. For staff."/>
      </Action>
      <Action Name="ReturnRental">
        <Parameter Name="id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Core.Description" String="The rental that ends."/>
        </Parameter>
        <ReturnType Type="Querylane.Rental" Nullable="false"/>
        <Annotation Term="Core.Description" String="Puts a rented copy back on the shelf. A second return gives `CONFLICT`. For staff."/>
      </Action>
      <Action Name="ReturnRental" IsBound="true">
        <Parameter Name="id" Type="Querylane.Rental" Nullable="false"/>
        <ReturnType Type="Querylane.Rental" Nullable="false"/>
        <Annotation Term="Core.Description" String="Puts a rented copy back on the shelf. A second return gives `CONFLICT`. For staff."/>
      </Action>
      <EntityContainer Name="Service">
        <EntitySet Name="Users" EntityType="Querylane.User">
          <NavigationPropertyBinding Path="roles" Target="Roles"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Roles" EntityType="Querylane.Role">
          <NavigationPropertyBinding Path="users" Target="Users"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="false"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="ErrorLogs" EntityType="Querylane.ErrorLog">
          <NavigationPropertyBinding Path="user" Target="Users"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="false"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Companies" EntityType="Querylane.Company">
          <NavigationPropertyBinding Path="employees" Target="Employees"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Addresses" EntityType="Querylane.Address">
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Employees" EntityType="Querylane.Employee">
          <NavigationPropertyBinding Path="company" Target="Companies"/>
          <NavigationPropertyBinding Path="address" Target="Addresses"/>
          <NavigationPropertyBinding Path="manager" Target="Employees"/>
          <NavigationPropertyBinding Path="reports" Target="Employees"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Genres" EntityType="Querylane.Genre">
          <NavigationPropertyBinding Path="movies" Target="Movies"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Movies" EntityType="Querylane.Movie">
          <NavigationPropertyBinding Path="genre" Target="Genres"/>
          <NavigationPropertyBinding Path="stocks" Target="Stocks"/>
          <NavigationPropertyBinding Path="rentalHistory" Target="Rentals"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Stocks" EntityType="Querylane.Stock">
          <NavigationPropertyBinding Path="movie" Target="Movies"/>
          <NavigationPropertyBinding Path="rentals" Target="Rentals"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="false"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Customers" EntityType="Querylane.Customer">
          <NavigationPropertyBinding Path="rentals" Target="Rentals"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Rentals" EntityType="Querylane.Rental">
          <NavigationPropertyBinding Path="customer" Target="Customers"/>
          <NavigationPropertyBinding Path="stock" Target="Stocks"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="false"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="false"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Bookmarks" EntityType="Querylane.Bookmark">
          <NavigationPropertyBinding Path="owner" Target="Users"/>
          <NavigationPropertyBinding Path="board" Target="Boards"/>
          <NavigationPropertyBinding Path="tags" Target="Tags"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Boards" EntityType="Querylane.Board">
          <NavigationPropertyBinding Path="owner" Target="Users"/>
          <NavigationPropertyBinding Path="bookmarks" Target="Bookmarks"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="Tags" EntityType="Querylane.Tag">
          <NavigationPropertyBinding Path="owner" Target="Users"/>
          <NavigationPropertyBinding Path="bookmarks" Target="Bookmarks"/>
          <Annotation Term="Capabilities.InsertRestrictions">
            <Record>
              <PropertyValue Property="Insertable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.UpdateRestrictions">
            <Record>
              <PropertyValue Property="Updatable" Bool="true"/>
              <PropertyValue Property="Upsertable" Bool="false"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.DeleteRestrictions">
            <Record>
              <PropertyValue Property="Deletable" Bool="true"/>
            </Record>
          </Annotation>
          <Annotation Term="Capabilities.SearchRestrictions">
            <Record>
              <PropertyValue Property="Searchable" Bool="true"/>
            </Record>
          </Annotation>
        </EntitySet>
        <FunctionImport Name="Me" Function="Querylane.Me" EntitySet="Users" IncludeInServiceDocument="false"/>
        <FunctionImport Name="BookmarkByUrl" Function="Querylane.BookmarkByUrl" EntitySet="Bookmarks" IncludeInServiceDocument="false"/>
        <FunctionImport Name="LatestMovies" Function="Querylane.LatestMovies" EntitySet="Movies" IncludeInServiceDocument="false"/>
        <ActionImport Name="Register" Action="Querylane.Register"/>
        <ActionImport Name="Login" Action="Querylane.Login"/>
        <ActionImport Name="Logout" Action="Querylane.Logout"/>
        <ActionImport Name="RefreshToken" Action="Querylane.RefreshToken"/>
        <ActionImport Name="ChangePassword" Action="Querylane.ChangePassword"/>
        <ActionImport Name="SetUserRoles" Action="Querylane.SetUserRoles" EntitySet="Users"/>
        <ActionImport Name="SetUserLocked" Action="Querylane.SetUserLocked" EntitySet="Users"/>
        <ActionImport Name="CreateBookmark" Action="Querylane.CreateBookmark" EntitySet="Bookmarks"/>
        <ActionImport Name="ToggleBookmarkRead" Action="Querylane.ToggleBookmarkRead" EntitySet="Bookmarks"/>
        <ActionImport Name="ToggleBookmarkStarred" Action="Querylane.ToggleBookmarkStarred" EntitySet="Bookmarks"/>
        <ActionImport Name="AddCompanyEmployee" Action="Querylane.AddCompanyEmployee" EntitySet="Employees"/>
        <ActionImport Name="AddMovie" Action="Querylane.AddMovie" EntitySet="Movies"/>
        <ActionImport Name="RentMovie" Action="Querylane.RentMovie" EntitySet="Rentals"/>
        <ActionImport Name="ReturnRental" Action="Querylane.ReturnRental" EntitySet="Rentals"/>
        <Annotation Term="Core.ODataVersions" String="4.0 4.01"/>
        <Annotation Term="Core.ConventionalIDs" Bool="true"/>
        <Annotation Term="Core.DereferenceableIDs" Bool="true"/>
        <Annotation Term="Capabilities.ConformanceLevel" EnumMember="Capabilities.ConformanceLevelType/Intermediate"/>
        <Annotation Term="Capabilities.SupportedFormats">
          <Collection>
            <String>application/json;odata.metadata=minimal;IEEE754Compatible=true</String>
            <String>application/json;odata.metadata=full;IEEE754Compatible=true</String>
            <String>application/json;odata.metadata=none;IEEE754Compatible=true</String>
          </Collection>
        </Annotation>
        <Annotation Term="Capabilities.SupportedMetadataFormats">
          <Collection>
            <String>application/xml</String>
            <String>application/json</String>
          </Collection>
        </Annotation>
        <Annotation Term="Capabilities.QuerySegmentSupported" Bool="true"/>
        <Annotation Term="Capabilities.DeepInsertSupport">
          <Record>
            <PropertyValue Property="Supported" Bool="true"/>
            <PropertyValue Property="ContentIDSupported" Bool="false"/>
          </Record>
        </Annotation>
        <Annotation Term="Capabilities.DeepUpdateSupport">
          <Record>
            <PropertyValue Property="Supported" Bool="true"/>
            <PropertyValue Property="ContentIDSupported" Bool="false"/>
          </Record>
        </Annotation>
        <Annotation Term="Capabilities.BatchSupport">
          <Record>
            <PropertyValue Property="Supported" Bool="true"/>
            <PropertyValue Property="ContinueOnErrorSupported" Bool="true"/>
            <PropertyValue Property="ReferencesInRequestBodiesSupported" Bool="true"/>
            <PropertyValue Property="ReferencesAcrossChangeSetsSupported" Bool="true"/>
            <PropertyValue Property="EtagReferencesSupported" Bool="true"/>
            <PropertyValue Property="SupportedFormats">
              <Collection>
                <String>multipart/mixed</String>
                <String>application/json</String>
              </Collection>
            </PropertyValue>
          </Record>
        </Annotation>
        <Annotation Term="Aggregation.ApplySupportedDefaults">
          <Record>
            <PropertyValue Property="Transformations">
              <Collection>
                <String>aggregate</String>
                <String>groupby</String>
                <String>filter</String>
                <String>search</String>
                <String>compute</String>
                <String>identity</String>
              </Collection>
            </PropertyValue>
            <PropertyValue Property="Rollup" EnumMember="Aggregation.RollupType/None"/>
          </Record>
        </Annotation>
      </EntityContainer>
      <Annotation Term="Core.DefaultNamespace" Bool="true"/>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
